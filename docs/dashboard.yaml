# For a device named "Chart display". docs/dashboard.md says how to use it.
views:
  - title: Chart display
    path: chart-display
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Light and sound
            icon: mdi:brightness-6
          - type: tile
            entity: light.chart_display_backlight
            name: Backlight
            grid_options: {columns: full}
            features:
              - type: light-brightness
          - type: tile
            entity: number.chart_display_volume
            name: Volume
            grid_options: {columns: full}
            features:
              - type: numeric-input
                style: slider
          - type: tile
            entity: switch.chart_display_mute
            name: Mute
          - type: tile
            entity: media_player.chart_display
            name: Power
            icon_tap_action:
              action: toggle
      - type: grid
        cards:
          - type: heading
            heading: Source
            icon: mdi:video-input-hdmi
          - type: tile
            entity: select.chart_display_input
            name: Input
            hide_state: true
            grid_options: {columns: full}
            features:
              - type: select-options
          - type: tile
            entity: select.chart_display_scaling_mode
            name: Scaling mode
            hide_state: true
            grid_options: {columns: full}
            features:
              - type: select-options
          - type: tile
            entity: sensor.chart_display_input_status
            name: Showing
          - type: tile
            entity: sensor.chart_display_resolution
            name: Resolution
      - type: grid
        cards:
          - type: heading
            heading: Picture
            icon: mdi:image
          - type: tile
            entity: select.chart_display_preset
            name: Preset
            hide_state: true
            grid_options: {columns: full}
            features_position: inline
            features:
              - type: select-options
          - type: tile
            entity: number.chart_display_brightness
            name: Black level
            grid_options: {columns: full}
            features:
              - type: numeric-input
                style: slider
          - type: tile
            entity: number.chart_display_contrast
            name: Contrast
            grid_options: {columns: full}
            features:
              - type: numeric-input
                style: slider
          - type: tile
            entity: binary_sensor.chart_display_signal
            name: Signal
          - type: tile
            entity: select.chart_display_color_temperature
            name: White point
      - type: grid
        cards:
          - type: heading
            heading: Dimming
            icon: mdi:theme-light-dark
          - type: tile
            entity: switch.chart_display_automatic_dimming
            name: Automatic dimming
            grid_options: {columns: full}
            features_position: inline
            features:
              - type: toggle
          - type: tile
            entity: sensor.chart_display_backlight_reason
            name: Why
            state_content: [state, ends]
          - type: tile
            entity: button.chart_display_resume_dimming
            name: Resume dimming
            hide_state: true
            tap_action:
              action: toggle
          - type: tile
            entity: number.chart_display_day_level
            name: Day level
          - type: tile
            entity: number.chart_display_night_level
            name: Night level
