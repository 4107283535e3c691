blueprint:
  name: Backlight off without signal or people
  description: >-
    Turns the backlight of a Digital View monitor off when it has no signal or
    nobody is there, and back on when that ends. A backlight that a person turned
    off stays off, unless you choose otherwise. It does not use soft power, which can
    shut the inputs down.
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
    wake_without_signal:
      name: Wake for people without a signal
      description: >-
        Keeps the screen lit while somebody is there, so that they can see that it
        has no signal.
      default: false
      selector:
        boolean:
    wake_when_off:
      name: Wake a screen that a person turned off
      description: >-
        When somebody arrives or the signal returns, the screen also comes on if it
        was turned off by hand, or put into standby.
      default: false
      selector:
        boolean:

mode: restart

triggers:
  - trigger: state
    id: sensor
    entity_id: !input signal
    to: ["on", "off"]
  - trigger: state
    id: sensor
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
  monitor: !input monitor
  wake_without_signal: !input wake_without_signal
  wake_when_off: !input wake_when_off

actions:
  - variables:
      somebody: "{{ presence | select('is_state', 'on') | list != [] }}"
      signal_counts: "{{ true if signal and not (wake_without_signal and somebody) else false }}"
      # For each reason to go dark that holds, the seconds that it must still last.
      waits: >-
        {% set found = namespace(waits=[]) %}
        {% for sensors, wait in [([signal] if signal_counts else [], signal_wait), (presence, presence_wait)]
           if sensors and sensors | reject('is_state', 'off') | list == [] %}
          {# Where people keep it lit, the wait for a signal starts when they leave. #}
          {% set all = sensors + (presence if wake_without_signal else []) %}
          {% set since = all | expand | map(attribute='last_changed') | max %}
          {% set found.waits = found.waits + [wait - (now() - since).total_seconds()] %}
        {% endfor %}
        {{ found.waits }}
  # Only for news. A restart, or a sensor that is back, wakes nothing. A monitor in
  # standby may not tell its signal, so only a reason to go dark stands in the way.
  - if: >-
      {{ wake_when_off and waits == [] and is_state(monitor, 'off')
         and trigger.id | default('') == 'sensor'
         and trigger.from_state and trigger.from_state.state == 'off' }}
    then:
      - action: light.turn_on
        target:
          entity_id: !input monitor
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
          {{ (not signal_counts or is_state(signal, 'on')) and (not presence or somebody) }}
        sequence:
          - action: digital_view.set_idle
            target:
              entity_id: !input monitor
            data:
              idle: false
