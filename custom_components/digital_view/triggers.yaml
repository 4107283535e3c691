signal_lost:
  target: &with_signal
    entity:
      - domain: binary_sensor
        device_class: digital_view__signal
      - domain: select
        device_class: digital_view__group
    primary_entities_only: false
signal_restored:
  target: *with_signal
backlight_failed:
  target:
    entity:
      domain: light
      device_class: digital_view__backlight
    primary_entities_only: false
