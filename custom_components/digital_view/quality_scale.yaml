# A self-assessment. Only Home Assistant grants a tier, so the manifest claims none.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands:
    status: done
    comment: A custom integration ships its own, in brand/.
  common-modules: done
  config-flow: done
  config-flow-test-coverage: done
  dependency-transparency:
    status: done
    comment: >-
      serialx is the one requirement. The protocol library is source in this
      folder; core would need it published on PyPI.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: It provides no conditions.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: It provides no triggers.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure: done
  test-before-setup:
    status: exempt
    comment: >-
      A monitor can be silent in standby, and must then be loaded to be turned on.
      Entities come from the stored probe, and are unavailable until it answers.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: done
    comment: >-
      The switch and the levels of automatic dimming stay available, since they are
      kept in Home Assistant.
  integration-owner:
    status: exempt
    comment: >-
      The project has no public repository yet, so there is no account to name.
      scripts/release writes the code owners.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: The protocol has no authentication.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: exempt
    comment: >-
      The monitors announce nothing, and hang on generic adapters that must not be
      opened unasked. The config flow searches the ports that the user ticks.
  discovery-update-info:
    status: exempt
    comment: Nothing is discovered on a network.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: >-
      A bus has no list of its units, and asking the empty addresses would take
      time from the others. Reconfigure finds added units.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: A silent unit may only be switched off, so the user deletes it.

  # Platinum
  async-dependency: done
  inject-websession:
    status: exempt
    comment: It makes no HTTP requests.
  strict-typing: done
