blueprint:
  name: Backlight off without signal or people
  description: >-
    Turns the backlight of a Digital View monitor off when it has no signal or
    nobody is there, and back on when that ends. A backlight that a person turned
    off stays off. It does not use soft power, which can shut the inputs down.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    monitor:
      name: Monitor
      description: The monitor's backlight.
      selector:
        entity:
          filter:
            integration: digital_view
            domain: light
    signal:
      name: Signal
      description: The monitor's Signal sensor. Leave it empty to ignore the signal.
      default: []
      selector:
        entity:
          filter:
            integration: digital_view
            domain: binary_sensor
    signal_wait:
      name: Wait without signal
      default: 30
      selector: &seconds
        number: { min: 0, max: 86400, unit_of_measurement: s, mode: box }
    presence:
      name: Presence
      description: >-
        Somebody is there while any of these is on. Leave it empty to ignore people.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: [binary_sensor, input_boolean, schedule]
    presence_wait:
      name: Wait without people
      default: 300
      selector: *seconds

mode: restart

triggers:
  - trigger: state
    entity_id: !input signal
    to: ["on", "off"]
  - trigger: state
    entity_id: !input presence
    to: ["on", "off"]
  - trigger: state
    entity_id: !input monitor
    from: [unavailable, unknown]
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

variables:
  signal: !input signal
  signal_wait: !input signal_wait
  presence: !input presence
  presence_wait: !input presence_wait

actions:
  - variables:
      # For each reason to go dark that holds, the seconds that it must still last.
      waits: >-
        {% set found = namespace(waits=[]) %}
        {% for sensors, wait in [([signal] if signal else [], signal_wait), (presence, presence_wait)]
           if sensors and sensors | reject('is_state', 'off') | list == [] %}
          {% set since = sensors | expand | map(attribute='last_changed') | max %}
          {% set found.waits = found.waits + [wait - (now() - since).total_seconds()] %}
        {% endfor %}
        {{ found.waits }}
  - choose:
      - conditions: "{{ waits != [] }}"
        sequence:
          - delay: "{{ [waits | min, 0] | max | round(1) }}"
          - action: digital_view.set_idle
            target:
              entity_id: !input monitor
            data:
              idle: true
      # A sensor that has no value yet decides nothing.
      - conditions: >-
          {{ (not signal or is_state(signal, 'on'))
             and (not presence or presence | select('is_state', 'on') | list != []) }}
        sequence:
          - action: digital_view.set_idle
            target:
              entity_id: !input monitor
            data:
              idle: false
