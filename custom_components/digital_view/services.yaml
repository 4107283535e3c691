# scripts/derive writes the lists that are marked "Derived".
step_setting:
  target: &monitors
    entity:
      - integration: digital_view
      - domain: select # const.py says why this is needed too.
        device_class: [digital_view__monitor, digital_view__group]
    primary_entities_only: false
  fields:
    setting:
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          sort: true
          options: # Derived: steps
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
            - pwm_frequency
            - red_offset
            - green_offset
            - blue_offset
            - pip_transparency
            - minimum_backlight
            - backlight
    direction:
      required: true
      selector:
        select:
          translation_key: direction
          mode: dropdown
          options:
            - up
            - down
    device_id: &device
      selector:
        device:
          integration: digital_view

reset_setting:
  target: *monitors
  fields:
    setting:
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          sort: true
          options: # Derived: resets
            - volume
            - mute
            - audio_source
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
            - backlight_power
            - single_color
            - backlight_drive
            - pwm_frequency
            - backlight_invert
            - red_offset
            - green_offset
            - blue_offset
            - pip_transparency
            - remote_lock
            - light_sensor
            - minimum_backlight
            - osd_lock
            - backlight
    device_id: *device

get_limits:
  target: *monitors
  fields:
    setting: &level
      required: true
      selector:
        select:
          translation_key: setting
          mode: dropdown
          options: # Derived: per_source
            - brightness
            - contrast
            - saturation
            - hue
            - red_offset
            - green_offset
            - blue_offset
    device_id: *device

get_source_value:
  target: *monitors
  fields:
    setting: *level
    source: &source
      required: true
      selector:
        select:
          translation_key: input
          mode: dropdown
          custom_value: true
          options: # Derived: inputs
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
    device_id: *device

set_source_value:
  target: *monitors
  fields:
    setting: *level
    source: *source
    value:
      required: true
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: '%'
    device_id: *device

get_gamma:
  target: *monitors
  fields:
    index: &byte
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
    device_id: *device

set_gamma:
  target: *monitors
  fields:
    index: *byte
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
    value: *byte
    device_id: *device

reset_gamma:
  target: *monitors
  fields:
    device_id: *device

get_exposed:
  target: *monitors
  fields:
    device_id: *device

send_raw_command:
  target: *monitors
  fields:
    command:
      required: true
      example: 81 3F
      selector:
        text:
    device_id: *device

set_scheduled_level:
  target: &backlights
    entity:
      domain: light
      device_class: digital_view__backlight
    primary_entities_only: false
  fields:
    brightness_pct:
      selector:
        number:
          min: 0.1
          max: 100
          step: 0.1
          unit_of_measurement: '%'
    transition: &transition
      selector:
        number:
          min: 0
          max: 6553
          unit_of_measurement: s
          mode: box

set_idle:
  target: *backlights
  fields:
    idle:
      required: true
      selector:
        boolean:
    transition: *transition

dim:
  target: *monitors
  fields:
    direction:
      required: true
      selector:
        select:
          translation_key: direction
          options: [darker, brighter]
    amount:
      default: normal
      selector:
        select:
          translation_key: amount
          options: [small, normal, large]
    device_id: *device

show_temporarily:
  target: *monitors
  fields:
    source:
      example: HDMI 2
      selector:
        select:
          translation_key: input
          mode: dropdown
          custom_value: true
          options: # Derived: inputs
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
    brightness_pct:
      selector:
        number:
          min: 0.1
          max: 100
          step: 0.1
          mode: box
          unit_of_measurement: '%'
    message:
      example: Somebody is at the door
      selector:
        text:
    duration:
      default: 30
      selector:
        number:
          min: 0
          max: 3600
          mode: box
          unit_of_measurement: s
    device_id: *device

find_signal:
  target:
    entity:
      - domain: binary_sensor
        device_class: digital_view__signal
      - domain: select
        device_class: digital_view__group
    primary_entities_only: false
  fields:
    sources:
      required: true
      example: "[HDMI 1, HDMI 2]"
      selector:
        select:
          translation_key: input
          mode: dropdown
          multiple: true
          custom_value: true
          options: # Derived: inputs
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
    delay:
      default: 10
      selector:
        number:
          min: 3
          max: 300
          mode: box
          unit_of_measurement: s
    device_id: *device

save_preset:
  target: *monitors
  fields:
    name: &name
      required: true
      example: Night
      selector:
        text:
    include:
      default: [picture]
      selector:
        select:
          translation_key: include
          multiple: true
          options:
            - picture
            - backlight
            - sound
            - input
            - night_vision
    device_id: *device

apply_preset:
  target: *monitors
  fields:
    name: *name
    from_device: *device
    transition: *transition
    device_id: *device

delete_preset:
  target: *monitors
  fields:
    name: *name
    device_id: *device
