blueprint:
  name: Dim monitors with a button or a knob
  description: >-
    Each press or click makes Digital View monitors one step darker or brighter. It
    never turns them off. A third button can switch night vision.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    monitors:
      name: Monitors
      description: Monitors or groups.
      selector:
        device:
          multiple: true
          filter:
            integration: digital_view
    darker:
      name: Darker
      description: Such as a button's lower half, or a knob's turn to the left.
      selector:
        trigger:
    brighter:
      name: Brighter
      selector:
        trigger:
    night_vision:
      name: Night vision
      description: Turns the red on or off. You can leave it empty.
      default: []
      selector:
        trigger:
    amount:
      name: Step
      description: Small suits a knob.
      default: normal
      selector:
        select:
          options:
            - { value: small, label: Small }
            - { value: normal, label: Normal }
            - { value: large, label: Large }

# Steps add up, so none waits for the one before it.
mode: parallel
max: 200

triggers:
  - triggers: !input darker
  - triggers: !input brighter
  - triggers: !input night_vision

variables:
  # Counting the triggers renders their templates, and those for MQTT need these.
  value: ""
  value_json: {}
  darker: !input darker
  brighter: !input brighter
  monitors: !input monitors
  darker_count: "{{ darker | count if darker is list else 1 }}"
  dimming_count: "{{ darker_count + (brighter | count if brighter is list else 1) }}"
  place: "{{ trigger.idx | default(0) | int }}"

actions:
  - if: "{{ place < dimming_count }}"
    then:
      - action: digital_view.dim
        target:
          device_id: !input monitors
        data:
          direction: "{{ 'darker' if place < darker_count else 'brighter' }}"
          amount: !input amount
    else:
      - variables:
          color_modes: >-
            {{ (monitors if monitors is list else [monitors])
              | map('device_entities') | flatten
              | select('is_state_attr', 'options', ['normal', 'night_vision'])
              | select('has_value') | list }}
      - action: select.select_option
        target:
          entity_id: "{{ color_modes }}"
        data:
          option: >-
            {{ 'night_vision' if color_modes | select('is_state', 'normal') | list
              else 'normal' }}
