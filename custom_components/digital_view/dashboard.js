// The dashboard strategy `custom:digital-view`. It returns stock cards only, and puts
// names only where they are shown as text.

const DOMAIN = "digital_view";
const TYPE = "digital-view";
const VOLUME_SET = 4; // A feature of a media player.

const width = (columns) => ({ grid_options: { columns, min_columns: 1 } });
const FULL = width("full");
const feature = (type, more) => ({ ...FULL, features: [{ type, ...more }] });
const inline = (type, more) => ({ ...feature(type, more), features_position: "inline" });
const SLIDER = feature("numeric-input", { style: "slider" });
const TOGGLE = { ...inline("toggle"), hide_state: true };
const CHOICE = { ...inline("select-options"), hide_state: true };
const PRESS = { hide_state: true, tap_action: { action: "toggle" } };

const LIGHT = "light.backlight";
const PLAYER = "media_player.media_player";
const REASON = "sensor.backlight_reason";
const RESUME = "button.resume_dimming";
const RED = "switch.night_vision";
const PRESET = "select.preset";
const PROBLEM = "binary_sensor.problem";
const CONNECTION = "sensor.connection";
const WINDOW = ["number.lowest_level", "number.highest_level"];

// The sections of a device's view, and how each entity in them is shown.
const SECTIONS = {
  screen: {
    [LIGHT]: feature("light-brightness"),
    [REASON]: { ...FULL, state_content: ["state", "ends"] },
    [RESUME]: { ...FULL, ...PRESS, color: "orange" },
    [RED]: { ...TOGGLE, color: "red" },
    [PLAYER]: { state_content: ["state", "source"], icon_tap_action: { action: "toggle" } },
    "button.identify": PRESS,
  },
  dimming: {
    "switch.automatic_dimming": { ...TOGGLE, features_position: "bottom" },
    "number.day_level": {},
    "number.night_level": {},
    ...Object.fromEntries(WINDOW.map((key) => [key, { ...SLIDER, ...width(6) }])),
  },
  picture: {
    [PRESET]: CHOICE,
    "select.input": CHOICE,
    "select.scaling_mode": CHOICE,
    "select.color_temperature": CHOICE,
    "number.brightness": SLIDER,
    "number.contrast": SLIDER,
    "switch.keep_settings": TOGGLE,
  },
  sound: { "number.volume": SLIDER, "switch.mute": TOGGLE },
  status: {
    [PROBLEM]: { ...FULL, state_content: ["state", "unreachable", "no_signal", "backlight_failed"] },
    [CONNECTION]: FULL,
    "sensor.input_status": {},
    "sensor.resolution": {},
  },
};
const STYLES = Object.assign({}, ...Object.values(SECTIONS));

const is = (entity, state) => ({ condition: "state", entity, state });
const isNot = (entity, state_not) => ({ condition: "state", entity, state_not });

// What can be wrong with a monitor: an entity, and when that is worth showing.
const FAULTS = {
  [CONNECTION]: (id) => [isNot(id, ["ok", "standby", "unknown"])],
  "binary_sensor.signal": (id, ids) => [is(id, "off"), ids[PLAYER] && is(ids[PLAYER], "on")],
  "binary_sensor.backlight_status": (id, ids) => [is(id, "off"), ids[LIGHT] && is(ids[LIGHT], "on")],
};

async function translations(hass, category, language) {
  const request = { type: "frontend/get_translations", language, category, integration: [DOMAIN] };
  const { resources } = await hass.callWS(request);
  return (path) => resources[`component.${DOMAIN}.${category}.${path}`];
}

async function wordsOf(hass) {
  const selector = await translations(hass, "selector", hass.language);
  return (key) => selector(`dashboard.options.${key}`);
}

/** Return the monitors and groups by name, each with its entities' ids by their keys. */
function screensOf(hass) {
  const screens = {};
  for (const entity of Object.values(hass.entities)) {
    const device = hass.devices[entity.device_id];
    const shown = device && !device.disabled_by && !entity.hidden && hass.states[entity.entity_id];
    if (entity.platform !== DOMAIN || !shown) continue;
    screens[device.id] ??= { id: device.id, name: device.name_by_user || device.name, ids: {} };
    const key = `${entity.entity_id.split(".")[0]}.${entity.translation_key}`;
    screens[device.id].ids[key] = entity.entity_id;
  }
  const order = new Intl.Collator(hass.language, { numeric: true });
  return Object.values(screens).sort((a, b) => order.compare(a.name, b.name));
}

/** Return what the cards depend on in an entity's state. */
function shapeOf(state) {
  return `${state?.attributes.options?.length > 0} ${state?.attributes.group_entities}`;
}

class Builder {
  constructor(hass, word, inOwnLanguage, inHomesLanguage) {
    Object.assign(this, { hass, word, inOwnLanguage, inHomesLanguage });
    this.screens = screensOf(hass);
    this.groups = this.screens.filter((screen) => screen.ids[PROBLEM]);
    this.monitors = this.screens.filter((screen) => !screen.ids[PROBLEM]);
  }

  /** Return an entity's own name. If it is still ours, it is in the user's language. */
  nameOf(id, key) {
    const { name } = this.hass.entities[id];
    if (key === PLAYER) return name || this.word("power");
    return name === this.inHomesLanguage(`${key}.name`) ? this.inOwnLanguage(`${key}.name`) : name;
  }

  tile({ ids }, key, more) {
    const entity = ids[key];
    if (!entity || (key === PRESET && !this.hass.states[entity].attributes.options?.length)) return null;
    const tile = { type: "tile", entity, name: this.nameOf(entity, key), ...STYLES[key], ...more };
    return key === RESUME && ids[REASON] ? { ...tile, visibility: [is(ids[REASON], "held")] } : tile;
  }

  section(heading, cards, more) {
    const shown = cards.filter(Boolean);
    return shown.length ? { type: "grid", cards: [{ type: "heading", ...heading }, ...shown], ...more } : null;
  }

  view(title, path, sections) {
    return { type: "sections", title, path, max_columns: 4, sections: sections.filter(Boolean) };
  }

  link(screen, icon) {
    const dashboard = this.hass.panelUrl;
    const tap_action = { action: "navigate", navigation_path: `/${dashboard}/${screen.id}` };
    return { heading: screen.name, icon, tap_action };
  }

  faults() {
    const tiles = this.monitors.flatMap(({ name, ids }) =>
      Object.entries(FAULTS)
        .filter(([key]) => ids[key])
        .map(([key, when]) => ({
          type: "tile",
          entity: ids[key],
          name: key === CONNECTION ? name : `${name} · ${this.nameOf(ids[key], key)}`,
          icon: "mdi:alert",
          color: "red",
          ...width(12),
          visibility: when(ids[key], ids).filter(Boolean),
        })),
    );
    const conditions = tiles.map((tile) => ({ condition: "and", conditions: tile.visibility }));
    const more = { column_span: 4, visibility: [{ condition: "or", conditions }] };
    return this.section({ heading: this.word("attention"), icon: "mdi:alert" }, tiles, more);
  }

  summary(screen) {
    const isGroup = this.groups.includes(screen);
    const reason = screen.ids[REASON];
    const health = screen.ids[isGroup ? PROBLEM : CONNECTION];
    const heading = this.link(screen, isGroup ? "mdi:monitor-multiple" : "mdi:monitor");
    return this.section({ ...heading, badges: health ? [{ type: "entity", entity: health }] : [] }, [
      this.tile(screen, LIGHT, inline("light-brightness")),
      // A player that is off has no source, and then shows its state.
      this.tile(screen, PLAYER, { ...width(5), state_content: "source" }),
      this.tile(screen, REASON, { ...width(7), visibility: [isNot(reason, "held")] }),
      this.tile(screen, RESUME, width(7)),
      this.tile(screen, REASON, { visibility: [is(reason, "held")] }),
      ...(isGroup ? [this.tile(screen, RED), this.tile(screen, PRESET)] : []),
    ]);
  }

  overview() {
    const nothing = { type: "grid", cards: [{ type: "heading", heading: this.word("empty") }] };
    const summaries = [...this.groups, ...this.monitors].map((screen) => this.summary(screen));
    return this.view(this.word("overview"), "overview", summaries.length ? [this.faults(), ...summaries] : [nothing]);
  }

  /** A group has its volume only on its player. */
  sound(group) {
    const features = this.hass.states[group.ids[PLAYER]]?.attributes.supported_features;
    const volume = { ...feature("media-player-volume-slider"), name: group.name, hide_state: true };
    return this.section({ heading: this.word("sound") }, [features & VOLUME_SET && this.tile(group, PLAYER, volume)]);
  }

  matching(group) {
    const members = this.hass.states[group.ids[PLAYER]]?.attributes.group_entities ?? [];
    const sliders = this.monitors
      .filter((monitor) => members.includes(monitor.ids[PLAYER]))
      .flatMap((monitor) => [
        { type: "heading", heading_style: "subtitle", ...this.link(monitor) },
        ...WINDOW.map((key) => this.tile(monitor, key)),
      ]);
    return this.section({ heading: this.word("matching") }, sliders);
  }

  page(screen) {
    const sections = Object.entries(SECTIONS).map(([title, styles]) =>
      this.section({ heading: this.word(title) }, Object.keys(styles).map((key) => this.tile(screen, key))),
    );
    const shared = this.groups.includes(screen) ? [this.sound(screen), this.matching(screen)] : [];
    return this.view(screen.name, screen.id, [...sections, ...shared]);
  }
}

let watched = [];

class Strategy extends HTMLElement {
  static async getCreateSuggestions(hass) {
    return { title: (await wordsOf(hass))("title"), icon: "mdi:monitor-multiple" };
  }

  static shouldRegenerate(_config, before, now) {
    return (
      ["entities", "devices", "language"].some((key) => before[key] !== now[key]) ||
      watched.some((id) => shapeOf(before.states[id]) !== shapeOf(now.states[id]))
    );
  }

  static async generate(_config, hass) {
    const languages = [hass.language, hass.config.language];
    const names = languages.map((language) => translations(hass, "entity", language));
    const builder = new Builder(hass, ...(await Promise.all([wordsOf(hass), ...names])));
    watched = builder.screens.flatMap(({ ids }) => [ids[PRESET], ids[PLAYER]]);
    const pages = [...builder.groups, ...builder.monitors].map((screen) => builder.page(screen));
    return { title: builder.word("title"), views: [builder.overview(), ...pages] };
  }
}

// The frontend replaces the registry of elements as it starts, and what it held is lost.
customElements.whenDefined("home-assistant").then(() => {
  const tag = `ll-strategy-dashboard-${TYPE}`;
  if (customElements.get(tag)) return;
  customElements.define(tag, Strategy);
  (window.customStrategies ??= []).push({ type: TYPE, strategyType: "dashboard", name: "Digital View" });
});
