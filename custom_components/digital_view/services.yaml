step_setting:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    setting:
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          sort: true
          options:
            - volume
            - brightness
            - contrast
            - saturation
            - hue
            - phase
            - horizontal_position
            - vertical_position
            - sharpness
            - clock
            - osd_transparency
            - osd_timeout
            - input
            - pip_brightness
            - pip_contrast
            - pip_horizontal_position
            - pip_vertical_position
            - zoom
            - horizontal_size
            - vertical_size
            - horizontal_pan
            - vertical_pan
            - red_level
            - green_level
            - blue_level
            - backlight
            - pwm_frequency
            - red_offset
            - green_offset
            - blue_offset
            - minimum_backlight
    direction:
      required: true
      selector:
        select:
          translation_key: direction
          mode: dropdown
          options:
            - up
            - down

reset_setting:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    setting:
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          sort: true
          options:
            - volume
            - mute
            - brightness
            - contrast
            - saturation
            - hue
            - sharpness
            - scaling_mode
            - orientation
            - osd_transparency
            - osd_timeout
            - osd_language
            - input
            - auto_source_seek
            - layout
            - gamma
            - auto_power_off
            - hotkey_1
            - hotkey_2
            - pip_brightness
            - pip_contrast
            - pip_horizontal_position
            - pip_vertical_position
            - pip_size
            - pip_source
            - zoom
            - horizontal_size
            - vertical_size
            - horizontal_pan
            - vertical_pan
            - color_temperature
            - red_level
            - green_level
            - blue_level
            - wide_mode
            - backlight
            - backlight_power
            - backlight_drive
            - pwm_frequency
            - backlight_invert
            - red_offset
            - green_offset
            - blue_offset
            - light_sensor
            - minimum_backlight
            - osd_lock

get_limits:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    setting:
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          options:
            - brightness
            - contrast
            - saturation
            - hue
            - red_offset
            - green_offset
            - blue_offset

get_source_value:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    setting:
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          options:
            - brightness
            - contrast
            - saturation
            - hue
            - red_offset
            - green_offset
            - blue_offset
    source:
      required: true
      selector:
        select:
          translation_key: input
          mode: dropdown
          custom_value: true
          options:
            - vga_1
            - vga_2
            - composite_1
            - composite_2
            - s_video_1
            - s_video_2
            - component_1
            - component_2
            - sdi_1
            - sdi_2
            - dvi_1
            - hd_component_1
            - hdmi_1
            - hdmi_2
            - hdmi_3
            - displayport_1

set_source_value:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    setting:
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          options:
            - brightness
            - contrast
            - saturation
            - hue
            - red_offset
            - green_offset
            - blue_offset
    source:
      required: true
      selector:
        select:
          translation_key: input
          mode: dropdown
          custom_value: true
          options:
            - vga_1
            - vga_2
            - composite_1
            - composite_2
            - s_video_1
            - s_video_2
            - component_1
            - component_2
            - sdi_1
            - sdi_2
            - dvi_1
            - hd_component_1
            - hdmi_1
            - hdmi_2
            - hdmi_3
            - displayport_1
    value:
      required: true
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: '%'

get_gamma:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    index:
      required: true
      selector:
        number:
          min: 0
          max: 255
    color:
      required: true
      selector:
        select:
          translation_key: color
          mode: dropdown
          options:
            - red
            - green
            - blue

set_gamma:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    index:
      required: true
      selector:
        number:
          min: 0
          max: 255
    color:
      required: true
      selector:
        select:
          translation_key: color
          mode: dropdown
          options:
            - red
            - green
            - blue
            - all
    value:
      required: true
      selector:
        number:
          min: 0
          max: 255

reset_gamma:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view

send_raw_command:
  fields:
    device_id:
      required: true
      selector:
        device:
          integration: digital_view
    command:
      required: true
      example: 81 3F
      selector:
        text:

set_scheduled_level:
  target:
    entity:
      integration: digital_view
      domain: light
  fields:
    brightness_pct:
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: '%'
    transition:
      selector:
        number:
          min: 0
          max: 6553
          unit_of_measurement: s
          mode: box

set_idle:
  target:
    entity:
      integration: digital_view
      domain: light
  fields:
    idle:
      required: true
      selector:
        boolean:
    transition:
      selector:
        number:
          min: 0
          max: 6553
          unit_of_measurement: s
          mode: box
