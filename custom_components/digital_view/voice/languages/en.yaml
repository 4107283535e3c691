# Model-written. docs/voice.md says how to mend or add a language.
decimal_mark: "."
guessed_at: true

words:
  # These change nothing, and may stand anywhere.
  filler: >-
    a, an, that, it, its, s, of, for, in, with, as, so, thanks, thank you, hey, ok,
    okay, just, now, right now, again, back, currently, current, at the moment, about,
    around, roughly, for me, for us, me, us,
    I (want|need|would like|'d like) [to|you to], let's [have], let, go ahead and, be,
    set, turn, turning, make, making, switch, change, adjust, bring, take, get, go,
    move, flip, crank, bump, send, give, do, have, got, any, there, over, mode, level,
    setting, picture, image, video, even, still, select, choose, use, using, pick,
    selected, getting, receiving, coming, straight, dial, knock, pump, points, keep
  filler article: the, my, our, this
  filler polite: >-
    please, kindly, (can|could|would|will) you, (can|could|may) (I|we) (have|get|see),
    would you mind, (how|what) about
  filler here: here, in (here|this room|the room)
  ask: >-
    what, what's, which, how, how much, is, are, has, there's, tell me, check, whether,
    if, do you know, does, do (I|we) have, why, who, did, 's (on|off|muted)
  to: to, into, onto
  by: by
  and: and, then
  away: remove
  from away: from
  at: at
  percent: "%, percent, per cent"
  "on": >-
    on, enable, activate, start, engage, restore, resume, back on, turn back, bring back
  "off": off, disable, deactivate, kill
  # These end something, but by themselves do not turn the monitor off.
  end: stop, end, cancel, cut, no, without, out, out of, exit, quit, disengage, no more
  standby end: leave stand[ ]by
  night_vision end: leave night (vision|mode), (day|normal|daytime) (colors|colours)
  up: >-
    up, higher, raise, increase, boost, [is|'s] [way|far|much|a bit|a little] too low,
    add, plus
  down: >-
    down, lower, reduce, decrease, drop, low,
    [is|'s] [way|far|much|a bit|a little] too high, dial back, minus
  more: more
  less: less, not (so|as|that)
  little: >-
    [just] a (little|bit|tad|touch|notch|step|smidge|shade), a (little|tiny|wee) bit,
    slightly, bit, little, somewhat, some, 1 (notch|step), one (notch|step)
  much: a lot, a whole lot, much, way, lots, far, quite a bit, considerably, a good bit
  fully: >-
    all the way, fully, completely, right (up|down) to the end, as possible,
    as (it|you) (goes|can [go]|will go|gets), as far as (possible|it [will] go[es]),
    max out

  light: >-
    brightness, light, lighting, illumination, luminance, intensity, glare,
    dimmer level, lights, LED[s], glow, luminosity
  light backlight: back light[s|ing]
  light on: illuminate, light up
  light up: >-
    bright, brighter, brighten, brightening, lighter, lighten, undim,
    [is|'s|looks] [way|far|much|a bit|a little] too (dark|dim),
    ([is] not|isn't) bright enough
  light down: >-
    dimmer, dimmed, dark, darker, darken, tone,
    [is|'s|looks] [way|far|much|a bit|a little] too bright, [is|'s] blinding [me],
    [is|'s] glaring
  light maybe_down: dim, mind dimming, fade
  light off: black out
  maybe_light down: soften
  sound: >-
    volume, sound[s], audio, speaker[s], loudness, noise, loudspeaker[s], music, voice,
    beep[s|ing]
  sound up: >-
    loud, louder, [is|'s] [way|far|much|a bit|a little] too (quiet|soft),
    ([is] not|isn't) loud enough
  sound down: quiet, quieter, quieten, [is|'s] [way|far|much|a bit|a little] too loud
  maybe_sound down: softer
  mute: mute, muted, muting, silence, silent, hush
  sound on: unmute, unmuted, unmuting, unsilence
  maybe_power: power
  maybe_power down: shutdown
  maybe_power end: shut
  standby: sleep, asleep, stand by, suspend, bed
  wake: wake, awake, awaken, wakeup

  input: input[s], source[s], port, connector
  show: show, shown, displayed, put, view, watch, pull, see
  ask input: what (is|'s) [currently|there] (on|up on), what am I (watching|looking at)
  ask show: shows, showing, displaying
  ask signal: resolution
  signal: signal
  scaling: >-
    scaling, scale, aspect ratio, (picture|image|screen) (size|format), format, ratio
  preset: >-
    preset[s], profile, picture (preset|profile), apply, load, recall, settings, scene
  night_vision: night vision, night mode, red (mode|only|light), night view
  automatic_dimming: >-
    auto[matic] (dim|dimming|dimmer|brightness|backlight), dim automatically,
    adaptive (brightness|dimming), dimming
  automatic: automatic, automatically, auto
  automatic end: manual, manually

  screen: screen, display, monitor
  screens: screens, displays, monitors
  all: all, every, both, everywhere

  # A sentence with one of these is never a command.
  other_setting: >-
    contrast, saturation, sharpness, hue, tint, gamma, colo[u]r[s], red, green, blue,
    black level, white balance, zoom, menu
  unknown: (by|over|around) the # "The light by the plotter" is a lamp.
  time: >-
    second[s], minute[s], hour[s], o'clock, am, pm, timer, tomorrow, at night, tonight,
    later

levels:
  100: max, maximum, full, highest, top, brightest, loudest, full blast
  75: three quarters, 3 quarters
  50: half, half way, medium
  25: "[a] quarter"
  1: min, minimum, minimal, lowest, dimmest, darkest, quietest

numbers:
  100: "[a] hundred"

# What may stand between an input and its number, as in "HDMI input 2".
input_number: input|port|number
ordinals: [first, second, third]
inputs:
  composite: composite [video]
  component: component [video]
  displayport: display[ ]port, DP

scaling_modes:
  one_to_one: >-
    1 [to|by|on|x] 1, native [size|resolution], (original|actual) size, pixel for pixel,
    unscaled
  fill_screen: full screen, fill [the] [whole|entire] screen, fill, stretch, stretched
  fill_aspect: >-
    aspect, (keep|fill|preserve|maintain|keeping) [the] [original] aspect [ratio],
    fill keeping the aspect ratio, original aspect [ratio], letterbox
  mode_3: mode 3
  "4_3": 4 [to|by|x] 3
  "16_9": 16 [to|by|x] 9, wide screen
  "16_10": 16 [to|by|x] 10
  "2_35_1": (2.35|2 [point] (35|3 5)) [to|by|x] 1, cinemascope
  "2_1": 2 [to|by|x] 1

answers:
  level: "{name} is at {level} percent brightness."
  last_level: "{name} was last set to {level} percent brightness."
  unknown_level: "I do not know how bright {name} is. Tell me a level, such as 30 percent."
  darkest: "{name} is as dark as it goes."
  brightest: "{name} is as bright as it goes."
  backlight_off: "The backlight of {name} is off."
  volume: "The volume of {name} is {level} percent."
  muted: "{name} is muted."
  unmuted: "The sound of {name} is on."
  "on": "{name} is on."
  "off": "{name} is off."
  chosen: "{name} is set to {choice}."
  matches_none: "{name} matches none of its presets."
  showing: "{name} is showing {choice}."
  showing_at: "{name} is showing {choice} at {width} by {height}."
  no_signal: "{name} has no signal."
  night_vision_on: "Night vision is on for {name}."
  night_vision_off: "Night vision is off for {name}."
  automatic_dimming_on: "Automatic dimming is on for {name}."
  automatic_dimming_off: "Automatic dimming is off for {name}."
  on_waking: "It is in standby, so that takes effect when it wakes."
  cannot_tell: "{name} cannot tell."
  away: "{name} is not answering."
  not_taken: "{name} did not take the command."
  partly: "{name} took only some of those settings."
  lacks: "{name} does not have that feature."
  no_input: "{name} has no input called {choice}."
  no_scaling: "{name} has no scaling mode called {choice}."
  no_preset: "{name} has no preset called {choice}."
  out_of_range: "A level is from 0 to 100 percent."
  forbidden: "You do not have the permission for {name}."
  which: "There are several: {name}. Say it again with the one that you mean."
  elsewhere: "No monitor listens in this room. You can name another: {name}."
  unclear: "Sorry, I did not understand that, and have changed nothing."
