blueprint:
  name: Voice commands for monitors
  description: >-
    Adds sentences of your own for the scaling mode, the input, and what a Digital
    View monitor is showing. The everyday sentences work without it. One automation
    serves all monitors that are exposed to Assist, by their device names, and answers
    in English.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sentences:
      name: Sentences
      description: >-
        Replace an example with your own sentences. {monitor} stands for the device's
        name, and {choice} for the mode or input. Both take any words, so write
        sentences that nobody would say to another device.
      collapsed: true
      input:
        scaling_sentences:
          name: Change the scaling mode
          default:
            - &scaling pick the {choice} scaling on monitor {monitor}
          selector: &sentences
            text:
              multiple: true
        input_sentences:
          name: Switch the input
          default:
            - &input pick the {choice} input on monitor {monitor}
          selector: *sentences
        showing_sentences:
          name: Ask what it is showing
          default:
            - &showing give me a report on monitor {monitor}
          selector: *sentences

mode: parallel

trigger_variables:
  scaling_sentences: !input scaling_sentences
  input_sentences: !input input_sentences
  showing_sentences: !input showing_sentences
  # A list of these alone stays inactive: the examples, and the former defaults, which
  # the integration understands without taking other devices' sentences.
  not_typed:
    - *scaling
    - *input
    - *showing
    - (set|change|switch) [the] {monitor} scaling [mode] to {choice}
    - (set|change|switch) [the] scaling [mode] (of|on) [the] {monitor} to {choice}
    - (set|change|switch) [the] {monitor} (input|source) to {choice}
    - (set|change|switch) [the] (input|source) (of|on) [the] {monitor} to {choice}
    - switch [the] {monitor} to (input|source) {choice}
    - switch [the] {monitor} to [the] {choice} (input|source)
    - (what is|what's) [the] {monitor} showing
    - (what is|what's) showing on [the] {monitor}

triggers:
  - trigger: conversation
    id: scaling
    command: !input scaling_sentences
    enabled: "{{ scaling_sentences | reject('in', not_typed) | list != [] }}"
  - trigger: conversation
    id: input
    command: !input input_sentences
    enabled: "{{ input_sentences | reject('in', not_typed) | list != [] }}"
  - trigger: conversation
    id: showing
    command: !input showing_sentences
    enabled: "{{ showing_sentences | reject('in', not_typed) | list != [] }}"

actions:
  # For each media player that Assist may use, those to command in its name.
  - variables:
      exposed: {}
  - repeat:
      for_each: "{{ integration_entities('digital_view') | select('match', 'media_player') | list }}"
      sequence:
        - action: digital_view.get_exposed
          target:
            entity_id: "{{ repeat.item }}"
          response_variable: answer
        - if: "{{ answer.media_players != [] }}"
          then:
            - variables:
                exposed: "{{ dict(exposed, **{repeat.item: answer.media_players}) }}"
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
        {% set it = namespace(player='', select='', status='', size='', choice='', holders=[]) %}
        {% for player in exposed if plain(device_name(player)) == plain(trigger.slots.monitor) %}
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
        {# A group that has a hidden member stands for its other members. #}
        {% set players = exposed.get(it.player, []) %}
        {% set holders = [it.select] | select | list if scaling else players %}
        {% set wanted = [modes.get(said, said)] if scaling else [said, said ~ '1'] %}
        {% for holder in holders if has_value(holder) %}
          {% for option in state_attr(holder, 'options' if scaling else 'source_list') or []
             if plain(option) in wanted and it.choice in ['', option] %}
            {% set it.choice = option %}
            {% set it.holders = it.holders + [holder] %}
          {% endfor %}
        {% endfor %}
        {% set sources = players | map('state_attr', 'source') | unique | list %}
        {{ dict(player=it.player, holders=it.holders, status=it.status, size=it.size,
                source=sources[0] if sources | length == 1 else none,
                is_off=players | reject('is_state', 'off') | list == [],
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
              {% set source = found.source %}
              {% set status = states(found.status) if found.status and has_value(found.status) %}
              {% set named = source and source is not match('[a-z_]+_\\d$') %}
              {{ found.name }}
              {%- if found.is_off %} is off.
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
          {{ {'entity_id': found.holders, 'option': found.choice} if trigger.id == 'scaling'
             else {'entity_id': found.holders, 'source': found.choice} }}
      - if: >-
          {{ (found.holders | map('states') if trigger.id == 'scaling'
              else found.holders | map('state_attr', 'source')) | unique | list == [found.choice] }}
        then:
          - set_conversation_response: >-
              {{ found.name }} is set to {{ trigger.slots.choice | trim }}.
