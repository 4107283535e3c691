# A self-assessment. Only Home Assistant grants a tier, so the manifest claims none.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands:
    status: todo
    comment: It ships its own in brand/. Core needs them in the brands repository.
  common-modules: done
  config-flow: done
  config-flow-test-coverage: done
  dependency-transparency:
    status: todo
    comment: >-
      The protocol library is source in this folder. Core needs it on PyPI, built
      from a public repository.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: It provides no conditions.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure: done
  test-before-setup:
    status: todo
    comment: >-
      A monitor that is silent in standby must be loaded to be turned on, but that
      does not excuse a port that cannot be opened. Such an entry loads too, so that
      the connection sensor can say why. Core wants ConfigEntryNotReady there.
  unique-config-entry:
    status: done
    comment: Most boards have no serial number, so an entry is known by its port.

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
    status: todo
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
    status: todo
    comment: >-
      A unit that is added to a bus is found only by Reconfigure. A bus has no list
      of its units, and asking the empty addresses would take time from the others.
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
