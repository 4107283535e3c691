blueprint:
  name: Dim monitors at night
  description: >-
    Sets the backlight of Digital View monitors to a day or a night level, by the
    sun, the clock or a light sensor. It never lights a screen that is off, and
    leaves a level that a person has set until day or night next begins. A
    monitor's Automatic dimming switch, which follows the twilight, overrides this
    blueprint.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    monitors:
      name: Monitors
      description: >-
        The backlight of each monitor to dim. Turn its Automatic dimming off, since
        that overrides this automation.
      selector:
        entity:
          multiple: true
          filter:
            integration: digital_view
            domain: light
    follow:
      name: Follow
      description: What tells night from day.
      default: sun
      selector:
        select:
          options:
            - { value: sun, label: The sun }
            - { value: clock, label: The clock }
            - { value: sensor, label: A light sensor }
    day_level:
      name: Day level
      default: 100
      selector: &percent
        number: { min: 0.1, max: 100, step: 0.1, unit_of_measurement: "%" }
    night_level:
      name: Night level
      default: 15
      selector: *percent
    fade:
      name: Fade
      description: How long the change between day and night takes.
      default: 60
      selector:
        number: { min: 0, max: 3600, unit_of_measurement: s, mode: box }
    clock:
      name: By the clock
      icon: mdi:clock-outline
      collapsed: true
      input:
        night_starts:
          name: Night starts
          default: "22:00:00"
          selector:
            time:
        day_starts:
          name: Day starts
          default: "07:00:00"
          selector:
            time:
    sensor:
      name: By a light sensor
      icon: mdi:brightness-5
      collapsed: true
      input:
        light_sensor:
          name: Light sensor
          description: >-
            Its reading must stay past a threshold for a minute. Without a sensor, the
            sun is followed.
          default: []
          selector:
            entity:
              filter:
                domain: sensor
        dark_below:
          name: Night below
          default: 20
          selector: &reading
            number: { min: 0, max: 100000, step: any, mode: box }
        bright_above:
          name: Day above
          description: Between the two thresholds, nothing changes.
          default: 50
          selector: *reading

# A monitor that is slow to answer must not hold up the others.
mode: parallel
max: 500

trigger_variables:
  follow: !input follow

triggers:
  - trigger: state
    id: sun
    enabled: "{{ follow != 'clock' }}"
    entity_id: sun.sun
    to: [above_horizon, below_horizon]
  - trigger: time
    id: period
    enabled: "{{ follow == 'clock' }}"
    at:
      - !input night_starts
      - !input day_starts
  # When the clocks go forward, a time in the hour that is left out never comes.
  - trigger: template
    id: period
    enabled: "{{ follow == 'clock' }}"
    value_template: >-
      {{ now().utcoffset() > as_local(utcnow() - timedelta(hours=12)).utcoffset() }}
  - trigger: numeric_state
    id: period
    enabled: "{{ follow == 'sensor' }}"
    entity_id: !input light_sensor
    below: !input dark_below
    for: 60
  - trigger: numeric_state
    id: period
    enabled: "{{ follow == 'sensor' }}"
    entity_id: !input light_sensor
    above: !input bright_above
    for: 60
  - trigger: state
    id: lit
    entity_id: !input monitors
    to: "on"
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

variables:
  monitors: !input monitors
  day_level: !input day_level
  night_level: !input night_level
  fade: !input fade
  night_starts: !input night_starts
  day_starts: !input day_starts
  light_sensor: !input light_sensor
  dark_below: !input dark_below
  bright_above: !input bright_above
  # None was chosen, or it has been deleted.
  no_sensor: "{{ follow == 'sensor' and not (light_sensor and states[light_sensor]) }}"

conditions:
  - "{{ trigger.id | default('') != 'sun' or follow == 'sun' or no_sensor }}"

actions:
  - variables:
      cause: "{{ trigger.id | default('') }}"
      period: >-
        {% if follow == 'sun' or no_sensor %}
          {{ {'above_horizon': 'day', 'below_horizon': 'night'}.get(states('sun.sun')) }}
        {% elif follow == 'clock' %}
          {% set dusk, dawn = today_at(night_starts), today_at(day_starts) %}
          {# In the hour that is lived twice, what has begun must not be undone. #}
          {% set time = now().replace(minute=59, second=59) if now().fold else now() %}
          {% set night = dusk <= time < dawn if dusk < dawn else not dawn <= time < dusk %}
          {{ 'night' if night else 'day' }}
        {% elif states(light_sensor) | is_number %}
          {% set reading = states(light_sensor) | float %}
          {{ 'night' if reading < dark_below else 'day' if reading > bright_above else none }}
        {% endif %}
  - action: digital_view.set_scheduled_level
    target:
      entity_id: "{{ trigger.entity_id if cause == 'lit' else monitors }}"
    # Where the period cannot be told, the action keeps to the last level.
    data: >-
      {% set level = {'day': day_level, 'night': night_level}.get(period) %}
      {{ dict({'brightness_pct': level} if level else {},
              transition=fade if cause in ('sun', 'period') else 0) }}
  - if: "{{ no_sensor and cause != 'lit' }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "digital_view_no_sensor_{{ this.entity_id }}"
          title: Night dimming has no light sensor
          message: >-
            `{{ this.entity_id }}` should follow a light sensor, but none is chosen, or
            it no longer exists. It follows the sun in the meantime. To change that,
            open the automation and choose a sensor under **By a light sensor**.
