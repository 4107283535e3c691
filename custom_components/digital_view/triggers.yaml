signal_lost:
  target: &monitors
    entity:
      integration: digital_view
    primary_entities_only: false
signal_restored:
  target: *monitors
backlight_failed:
  target: *monitors
