blueprint:
  name: Voice commands for monitors
  description: >-
    Lets Assist change the scaling mode and the input of any Digital View monitor,
    and say what it is showing. One automation serves all monitors, by their
    device names. Volume, mute, backlight and power work without it.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sentences:
      name: Sentences
      description: >-
        {monitor} stands for the device's name, and {choice} for the mode or input.
      collapsed: true
      input:
        scaling_sentences:
          name: Change the scaling mode
          default:
            - (set|change|switch) [the] {monitor} scaling [mode] to {choice}
            - (set|change|switch) [the] scaling [mode] (of|on) [the] {monitor} to {choice}
          selector: &sentences
            text:
              multiple: true
        input_sentences:
          name: Switch the input
          default:
            - (set|change|switch) [the] {monitor} (input|source) to {choice}
            - (set|change|switch) [the] (input|source) (of|on) [the] {monitor} to {choice}
            - switch [the] {monitor} to (input|source) {choice}
            - switch [the] {monitor} to [the] {choice} (input|source)
          selector: *sentences
        showing_sentences:
          name: Ask what it is showing
          default:
            - (what is|what's) [the] {monitor} showing
            - (what is|what's) showing on [the] {monitor}
          selector: *sentences

mode: parallel

triggers:
  - trigger: conversation
    id: scaling
    command: !input scaling_sentences
  - trigger: conversation
    id: input
    command: !input input_sentences
  - trigger: conversation
    id: showing
    command: !input showing_sentences

actions:
  - variables:
      # Entities are told apart by what they offer, since their ids can be renamed.
      found: >-
        {% set numbers = {'one': '1', 'two': '2', 'three': '3', 'four': '4',
                          'nine': '9', 'ten': '10', 'sixteen': '16'} %}
        {% set modes = {'fill': 'fillscreen', 'fullscreen': 'fillscreen',
                        'stretch': 'fillscreen', 'aspect': 'fillaspect',
                        'keepaspect': 'fillaspect', 'fillaspectratio': 'fillaspect',
                        'keepaspectratio': 'fillaspect', 'widescreen': '169'} %}
        {% macro plain(text) -%}
          {%- for word in text | string | lower | regex_findall('[^\\W_]+')
              if word not in ['the', 'to', 'by'] -%}
            {{ numbers.get(word, word) }}
          {%- endfor -%}
        {%- endmacro %}
        {% set it = namespace(player='', select='', status='', size='', choice='') %}
        {% for player in integration_entities('digital_view') | select('match', 'media_player')
           if plain(device_name(player)) == plain(trigger.slots.monitor) %}
          {% set it.player = player %}
          {% for entity in device_entities(device_id(player)) %}
            {% set options = state_attr(entity, 'options') or [] %}
            {% if 'fill_screen' in options %}
              {% set it.select = entity %}
            {% elif 'no_signal' in options and not it.status %}
              {% set it.status = entity %}
            {% elif entity is match('sensor') and states(entity) is match('\\d+x\\d+$') %}
              {% set it.size = states(entity) | replace('x', ' by ') %}
            {% endif %}
          {% endfor %}
        {% endfor %}
        {% set said = plain(trigger.slots.choice | default('')) %}
        {% set scaling = trigger.id == 'scaling' %}
        {% set holder = it.select if scaling else it.player %}
        {% set wanted = [modes.get(said, said)] if scaling else [said, said ~ '1'] %}
        {% for option in (holder and state_attr(holder, 'options' if scaling else 'source_list')) or []
           if plain(option) in wanted and not it.choice %}
          {% set it.choice = option %}
        {% endfor %}
        {{ dict(player=it.player, select=it.select, status=it.status, size=it.size,
                choice=it.choice, name=device_name(it.player) if it.player else '') }}
  - choose:
      - conditions: "{{ not found.player }}"
        sequence:
          - set_conversation_response: >-
              I don't know a monitor called {{ trigger.slots.monitor | trim }}.
      - conditions: "{{ not has_value(found.player) }}"
        sequence:
          - set_conversation_response: "{{ found.name }} is not answering."
      - conditions: "{{ trigger.id == 'showing' }}"
        sequence:
          - set_conversation_response: >-
              {% set source = state_attr(found.player, 'source') %}
              {% set status = states(found.status) if found.status and has_value(found.status) %}
              {% set named = source and source is not match('[a-z_]+_\\d$') %}
              {{ found.name }}
              {%- if is_state(found.player, 'off') %} is off.
              {%- elif status == 'no_signal' %} has no signal.
              {%- elif not status and not source %} cannot tell what it is showing.
              {%- else %} is showing {{ source if named else state_translated(found.status)
                if status else source | replace('_', ' ') | upper }}
                {{- ' at ' ~ found.size if found.size }}.
              {%- endif %}
      - conditions: "{{ not found.choice }}"
        sequence:
          - set_conversation_response: >-
              {{ found.name }} has no {{ 'input' if trigger.id == 'input' else 'scaling mode' }}
              called {{ trigger.slots.choice | trim }}.
    default:
      # This answer stands if the action below fails.
      - set_conversation_response: "{{ found.name }} did not take the command."
      # As one template, so that an option such as 16_9 is not read as a number.
      - action: "{{ 'select.select_option' if trigger.id == 'scaling' else 'media_player.select_source' }}"
        continue_on_error: true
        data: >-
          {{ {'entity_id': found.select, 'option': found.choice} if trigger.id == 'scaling'
             else {'entity_id': found.player, 'source': found.choice} }}
      - if: >-
          {{ found.choice == (states(found.select) if trigger.id == 'scaling'
                              else state_attr(found.player, 'source')) }}
        then:
          - set_conversation_response: >-
              {{ found.name }} is set to {{ trigger.slots.choice | trim }}.
