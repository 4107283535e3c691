blueprint:
  name: Another input when the picture is lost
  description: >-
    When a Digital View monitor loses its picture, this tries each of your inputs
    once, and stays on the first that has one. If none has, it goes back to the
    first and waits there.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    monitors:
      name: Monitors
      description: Monitors or groups. Only those that can report a signal are listed.
      selector:
        device:
          multiple: true
          entity:
            - domain: binary_sensor
              device_class: digital_view__signal
            - domain: select
              device_class: digital_view__group
    sources:
      name: Inputs
      description: >-
        Add them in the order of your preference. You can also type a name that you
        gave to an input. A monitor leaves out those that it does not have.
      selector:
        select:
          multiple: true
          custom_value: true
          mode: dropdown
          options:
            - { value: vga_1, label: VGA 1 }
            - { value: vga_2, label: VGA 2 }
            - { value: composite_1, label: Composite 1 }
            - { value: composite_2, label: Composite 2 }
            - { value: s_video_1, label: S-Video 1 }
            - { value: s_video_2, label: S-Video 2 }
            - { value: component_1, label: Component 1 }
            - { value: component_2, label: Component 2 }
            - { value: sdi_1, label: SDI 1 }
            - { value: sdi_2, label: SDI 2 }
            - { value: dvi_1, label: DVI 1 }
            - { value: hd_component_1, label: HD component 1 }
            - { value: hdmi_1, label: HDMI 1 }
            - { value: hdmi_2, label: HDMI 2 }
            - { value: hdmi_3, label: HDMI 3 }
            - { value: displayport_1, label: DisplayPort 1 }
    delay:
      name: Delay
      description: How long an input may be without a picture before the next is tried.
      default: 10
      selector:
        number: { min: 3, max: 300, unit_of_measurement: s, mode: box }

mode: parallel
max: 200

triggers:
  - trigger: digital_view.signal_lost
    target:
      device_id: !input monitors

conditions:
  # Each dead input that is tried fires the trigger again, which must not start over.
  - "{{ not trigger.repeat }}"

actions:
  - action: digital_view.find_signal
    target:
      device_id: "{{ trigger.device_id }}"
    data:
      sources: !input sources
      delay: !input delay
