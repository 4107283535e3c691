// The dashboard strategy `custom:digital-view`. It returns stock cards only, and puts
// names only where they are shown as text.

const DOMAIN = "digital_view";
const TYPE = "digital-view";
const OVERVIEW = "overview";
const VOLUME_SET = 4; // A feature of a media player.

const width = (columns) => ({ grid_options: { columns, min_columns: 1 } });
const FULL = width("full");
const feature = (type, more) => ({ ...FULL, features: [{ type, ...more }] });
const inline = (type, more) => ({ ...feature(type, more), features_position: "inline" });
const SLIDER = feature("numeric-input", { style: "slider" });
const TOGGLE = { ...inline("toggle"), hide_state: true };
const CHOICE = { ...inline("select-options"), hide_state: true };
const NONE = { action: "none" };
const ALERT = { icon: "mdi:alert", color: "red" };
const PRESS = { hide_state: true, tap_action: { action: "toggle" } };

const LIGHT = "light.backlight";
const PLAYER = "media_player.media_player";
const REASON = "sensor.backlight_reason";
const RESUME = "button.resume_dimming";
const RED = "switch.night_vision";
const PRESET = "select.preset";
const INPUT = "select.input";
const VOLUME = "number.volume";
const PROBLEM = "binary_sensor.problem";
const CONNECTION = "sensor.connection";
const WINDOW = ["number.lowest_level", "number.highest_level"];

// The words in a reason's attribute `ends`. Anything else there is a time.
const ENDS = ["daybreak", "nightfall", "next_schedule", "next_group_level"];
// The attributes of a group's problem sensor, each of which lists members.
const PROBLEMS = ["unreachable", "no_signal", "backlight_failed"];
// A monitor's problems: the sensor that is then off, and what has to be on for it to count.
const ALARMS = {
  no_signal: ["binary_sensor.signal", PLAYER],
  backlight_failed: ["binary_sensor.backlight_status", LIGHT],
};
const HEALTHY = ["ok", "standby", "unknown"];

// The sections of a device's view, and how each entity in them is shown.
const SECTIONS = {
  screen: {
    [LIGHT]: feature("light-brightness"),
    [REASON]: FULL,
    [RESUME]: { ...FULL, ...PRESS, color: "orange" },
    [RED]: { ...TOGGLE, color: "red" },
    [PLAYER]: { icon_tap_action: { action: "toggle" } },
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
    [INPUT]: CHOICE,
    "select.scaling_mode": CHOICE,
    "select.color_temperature": CHOICE,
    "number.brightness": SLIDER,
    "number.contrast": SLIDER,
    "switch.keep_settings": TOGGLE,
  },
  sound: { [VOLUME]: SLIDER, "switch.mute": TOGGLE },
  status: {
    [CONNECTION]: FULL,
    "sensor.input_status": {},
    "sensor.resolution": {},
  },
};
const STYLES = Object.assign({}, ...Object.values(SECTIONS));

const of = (entity, attribute) => ({ condition: "state", entity, ...(attribute && { attribute }) });
const is = (entity, state, attribute) => ({ ...of(entity, attribute), state });
const isNot = (entity, state_not, attribute) => ({ ...of(entity, attribute), state_not });
const when = (...conditions) => ({ visibility: conditions.filter(Boolean) });
const alert = (...conditions) => ({ ...ALERT, ...width(12), ...when(...conditions) });

async function translations(hass, category, language) {
  const request = { type: "frontend/get_translations", language, category, integration: [DOMAIN] };
  const { resources } = await hass.callWS(request);
  return (path) => resources[`component.${DOMAIN}.${category}.${path}`];
}

async function wordsOf(hass) {
  const selector = await translations(hass, "selector", hass.language);
  return (key) => selector(`dashboard.options.${key}`);
}

/**
 * Return the monitors and groups by name. `ids` has their entities by their keys, and
 * `shown` those that may have a card. A hidden entity still says what its device does.
 */
function screensOf(hass) {
  const screens = {};
  for (const entity of Object.values(hass.entities)) {
    const { entity_id: id, device_id } = entity;
    const device = hass.devices[device_id];
    // During a start, a card waits for its entity's state.
    const exists = hass.states[id] || hass.config.state !== "RUNNING";
    if (entity.platform !== DOMAIN || !device || device.disabled_by || !exists) continue;
    const name = device.name_by_user || device.name;
    const screen = (screens[device_id] ??= { id: device_id, name, isGroup: !device.model, ids: {}, shown: {} });
    const key = `${id.split(".")[0]}.${entity.translation_key}`;
    screen.ids[key] = id;
    if (!entity.hidden) screen.shown[key] = id;
  }
  const order = new Intl.Collator(hass.language, { numeric: true });
  return Object.values(screens)
    .filter((screen) => Object.keys(screen.shown).length)
    .sort((a, b) => b.isGroup - a.isGroup || order.compare(a.name, b.name));
}

/** Return what the cards depend on in an entity's state. */
function shapeOf(state) {
  const { options, group_entities, supported_features } = state?.attributes ?? {};
  return `${options?.length > 0} ${group_entities} ${supported_features & VOLUME_SET}`;
}

class Builder {
  constructor(hass, word, inOwnLanguage, inHomesLanguage) {
    Object.assign(this, { hass, word, inOwnLanguage, inHomesLanguage });
    this.screens = screensOf(hass);
    this.monitors = this.screens.filter((screen) => !screen.isGroup);
  }

  attributes({ ids }, key) {
    return this.hass.states[ids[key]]?.attributes ?? {};
  }

  /** Return an entity's own name. If it is still ours, it is in the user's language. */
  nameOf(id, key) {
    const { name } = this.hass.entities[id];
    if (key === PLAYER) return name || this.word("power");
    return name === this.inHomesLanguage(`${key}.name`) ? this.inOwnLanguage(`${key}.name`) : name;
  }

  problemName(problem) {
    return this.inOwnLanguage(`${PROBLEM}.state_attributes.${problem}.name`);
  }

  tile({ shown }, key, more) {
    const entity = shown[key];
    return entity && { type: "tile", entity, name: this.nameOf(entity, key), ...STYLES[key], ...more };
  }

  /** A tile can show only its entity's words, and is gray while that is off. This can do more. */
  note({ shown }, key, label, description, more) {
    const entity = shown[key];
    return entity && { type: "shortcut", label, description, tap_action: { action: "more-info", entity }, ...more };
  }

  /** Return an entity's cards, of which its state may show only some. */
  cards(screen, key, more) {
    const id = screen.ids[key];
    const tile = (style) => this.tile(screen, key, { ...more, ...style });
    switch (key) {
      case REASON:
        return [tile(when(is(id, "unknown", "ends"))), ...this.reasonsThatEnd(screen)];
      case RESUME:
        return [tile(screen.ids[REASON] && when(is(screen.ids[REASON], "held")))];
      case PRESET:
        return this.attributes(screen, key).options?.length ? [tile()] : [];
      case CONNECTION:
        return [tile(when(is(id, HEALTHY))), tile({ ...ALERT, ...when(isNot(id, HEALTHY)) })];
      default:
        return [tile()];
    }
  }

  reasonsThatEnd(screen) {
    const id = screen.ids[REASON];
    const reason = (state) => this.inOwnLanguage(`${REASON}.state.${state}`);
    const held = { ...FULL, icon: "mdi:hand-back-right", color: "orange" };
    return [
      ...ENDS.map((end) =>
        this.note(screen, REASON, reason("held"), this.word(`until_${end}`), { ...held, ...when(is(id, end, "ends")) }),
      ),
      ...["held", "temporary", "closed"].map((state) =>
        this.tile(screen, REASON, {
          name: `${reason(state)} ${this.word("until")}`,
          state_content: "ends",
          color: "orange",
          ...when(is(id, state), isNot(id, [...ENDS, "unknown"], "ends")),
        }),
      ),
    ];
  }

  /** Return a card for each problem of a group, with the members that have it. */
  problems(group) {
    return PROBLEMS.map((problem) =>
      this.tile(group, PROBLEM, {
        name: this.problemName(problem),
        state_content: problem,
        ...alert(isNot(group.ids[PROBLEM], ["", "unknown"], problem)),
      }),
    );
  }

  /** Return a card for each thing that can be wrong with a monitor. */
  faults(monitor) {
    const { name, ids } = monitor;
    const connection = ids[CONNECTION];
    // An entry that is not loaded leaves it unavailable, which is no fault during a start.
    const isRunning = this.hass.config.state === "RUNNING";
    return [
      this.tile(monitor, CONNECTION, { name, ...alert(isNot(connection, [...HEALTHY, "unavailable"])) }),
      isRunning && this.note(monitor, CONNECTION, name, this.problemName("unreachable"), alert(is(connection, "unavailable"))),
      ...Object.entries(ALARMS).map(([problem, [key, needed]]) =>
        this.note(monitor, key, name, this.problemName(problem), alert(is(ids[key], "off"), ids[needed] && is(ids[needed], "on"))),
      ),
    ];
  }

  attention(cards) {
    const conditions = cards.filter(Boolean).map((card) => ({ condition: "and", conditions: card.visibility }));
    const more = { column_span: 4, ...when({ condition: "or", conditions }) };
    return this.section({ heading: this.word("attention"), icon: "mdi:alert" }, cards, more);
  }

  section(heading, cards, more) {
    const shown = cards.filter(Boolean);
    return shown.length ? { type: "grid", cards: [{ type: "heading", ...heading }, ...shown], ...more } : null;
  }

  view(title, path, sections, more) {
    return { type: "sections", title, path, max_columns: 4, sections: sections.filter(Boolean), ...more };
  }

  message(heading) {
    return { type: "grid", cards: [{ type: "heading", heading }] };
  }

  link(screen) {
    return { tap_action: { action: "navigate", navigation_path: `/${this.hass.panelUrl}/${screen.id}` } };
  }

  /** Return a heading with a screen's name, its input and its health. */
  title({ name, isGroup, shown }) {
    const badge = (entity, condition, more) => entity && { type: "entity", entity, ...when(condition), ...more };
    const [health, fine] = isGroup ? [shown[PROBLEM], ["off", "unknown"]] : [shown[CONNECTION], HEALTHY];
    const badges = [
      badge(shown[INPUT], isNot(shown[INPUT], ["unknown", "unavailable"])),
      badge(health, is(health, fine)),
      badge(health, isNot(health, fine), ALERT),
    ];
    return { heading: name, icon: isGroup ? "mdi:monitor-multiple" : "mdi:monitor", badges: badges.filter(Boolean) };
  }

  summary(screen) {
    const cards = [
      ...this.problems(screen),
      this.tile(screen, LIGHT, inline("light-brightness")),
      this.tile(screen, PLAYER, width(5)),
      ...[RESUME, REASON].flatMap((key) => this.cards(screen, key, width(7))),
      ...(screen.isGroup ? [RED, PRESET].flatMap((key) => this.cards(screen, key)) : []),
    ];
    const heading = { type: "heading", ...this.title(screen), ...this.link(screen) };
    return { type: "grid", cards: [heading, ...cards.filter(Boolean)] };
  }

  overview() {
    const faults = this.attention(this.monitors.flatMap((monitor) => this.faults(monitor)));
    const summaries = this.screens.map((screen) => this.summary(screen));
    const sections = summaries.length ? [faults, ...summaries] : [this.message(this.word("empty"))];
    return this.view(this.word("overview"), OVERVIEW, sections);
  }

  /** A group has its volume only on its player, whose icon and dialog are about power. */
  sound(group) {
    const volume = this.tile(group, PLAYER, {
      ...feature("media-player-volume-slider", { show_mute_button: true }),
      name: this.inOwnLanguage(`${VOLUME}.name`),
      icon: "mdi:volume-high",
      hide_state: true,
      tap_action: NONE,
      icon_tap_action: NONE,
    });
    const hasVolume = this.attributes(group, PLAYER).supported_features & VOLUME_SET;
    return this.section({ heading: this.word("sound") }, [hasVolume && volume]);
  }

  matching(group) {
    // Either lists the members, in case the other is disabled.
    const isMember = ({ ids }) => [PLAYER, LIGHT].some((key) => this.attributes(group, key).group_entities?.includes(ids[key]));
    const cards = this.monitors.filter(isMember).flatMap((monitor) => {
      const sliders = WINDOW.map((key) => this.tile(monitor, key)).filter(Boolean);
      const heading = { type: "heading", heading_style: "subtitle", heading: monitor.name, ...this.link(monitor) };
      return sliders.length ? [heading, ...sliders] : [];
    });
    return this.section({ heading: this.word("matching") }, cards);
  }

  page({ id, name }) {
    const screen = this.screens.find((one) => one.id === id);
    const header = (heading) => ({ header: { layout: "start", card: { type: "heading", ...heading } } });
    if (!screen) {
      return this.view(name, id, [this.message(this.word("gone"))], { ...header({ heading: name }), visible: false });
    }
    const faults = this.attention(screen.isGroup ? this.problems(screen) : this.faults(screen));
    const sections = Object.entries(SECTIONS).map(([title, styles]) =>
      this.section({ heading: this.word(title) }, Object.keys(styles).flatMap((key) => this.cards(screen, key))),
    );
    const shared = screen.isGroup ? [this.sound(screen), this.matching(screen)] : [];
    return this.view(name, id, [faults, ...sections, ...shared], header(this.title(screen)));
  }
}

let tabs = new Map();

/**
 * Return the screens in the order of their tabs. The frontend knows the open tab only by
 * its number. So until the overview is open again, each keeps its place, even if it is gone.
 */
function placeTabs(screens) {
  const open = location.pathname.split("/")[2] || OVERVIEW;
  tabs = new Map([...(open === OVERVIEW ? [] : tabs), ...screens.map((screen) => [screen.id, screen])]);
  return [...tabs.values()];
}

let watched = [];
let seen;

class Strategy extends HTMLElement {
  static async getCreateSuggestions(hass) {
    return { title: (await wordsOf(hass))("title"), icon: "mdi:monitor-multiple" };
  }

  /** The frontend's own "before" lacks what has changed during a start, or a build. */
  static shouldRegenerate(_config, _before, now) {
    const before = seen;
    seen = now;
    return (
      !before ||
      before.config.state !== now.config.state ||
      ["entities", "devices", "language"].some((key) => before[key] !== now[key]) ||
      watched.some((id) => shapeOf(before.states[id]) !== shapeOf(now.states[id]))
    );
  }

  static async generate(_config, hass) {
    const languages = [hass.language, hass.config.language];
    const names = languages.map((language) => translations(hass, "entity", language));
    const builder = new Builder(hass, ...(await Promise.all([wordsOf(hass), ...names])));
    seen = hass;
    watched = builder.screens.flatMap(({ ids }) => [ids[PRESET], ids[PLAYER], ids[LIGHT]]);
    const pages = placeTabs(builder.screens).map((screen) => builder.page(screen));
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
