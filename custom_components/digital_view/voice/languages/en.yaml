# Model-written. docs/architecture.md says how to mend or add a language.
decimal_mark: "."
guessed_at: true
possessive: s # Speech-to-text often leaves out the apostrophe of "the plotter's volume".
too: "[is|'s|looks] [way|far|much|a bit|a little|a tad|just] too {}"
not_enough: "([is] not|isn't) {} enough"

words:
  # These change nothing, and may stand anywhere.
  filler: >-
    a, an, of, with, hey, ok, okay, now, right now, back, roughly, [for] (me|us), any,
    over, mode, level, setting, even, straight, hi [there], hello,
    good (morning|afternoon|evening|night), excuse me, sorry, nabu, jarvis, assistant,
    um, uh, well, alright, all right, yes, yeah, actually, quickly, right away,
    immediately, for now, if you can, that (is|'s) coming, his, her, amount, rate,
    default, (2|3|two|three|a couple [of]|a few) (notches|steps|levels|clicks), ugh,
    ouch, oops, bye, please and thank you, the one (in|on|at), still $
  filler verb: >-
    let's [have], let, go ahead and, be, set, make, switch, change, adjust, bring, take,
    get, go, move, flip, crank, bump, send, give, do, have, select, choose, use, pick,
    dial, knock, pump, keep, tune, swap, flick
  filler article: the, my, our, this
  filler owner: s
  filler state: got, getting, coming, using, selected, making, taking, putting
  filler remark: >-
    so, just, still, really, there, currently, at the moment, oh, wow, whoa, turning
  filler pleased: (thanks|thank you) [very much|so much|a lot], cheers, now $
  filler polite: >-
    please, kindly, (can|could|would|will) you, (can|could|may) (I|we) (have|get|see),
    (would|do) you mind [making|taking|putting|getting|using|turning], (OK|okay) $,
    (can|could|shall|may) (I|we), (do you think|any chance) you (can|could),
    is it possible to, (and|with|because) you
  filler polite also: (how|what) about
  filler here: here, in (here|this room|the room)
  filler it: it, its, them, that
  filler again: again, once more, keep going
  filler current: current, present
  filler also: also, too $, as well, same
  filler as: as
  filler points: "[percentage] points"
  filler image: picture, image, video, receiving
  filler verb usually_sound: turn
  filler when: in, for
  filler at: about, around
  filler because wish: (I|we) (want|need|would like|'d like) [to|you to]
  because: >-
    because, 'cause, since, so (that|I|we|it), I, we, my eyes,
    (someone|somebody|the kids|the baby) ('s|is|are)
  because it: it (is|'s|hurts|keeps), that (is|'s)
  because unknown: it was
  condition: >-
    unless, except, I (mean|meant|said), (just|only) kidding, no wait, wait no,
    never mind, forget it, on second thought[s]
  condition but: but, instead
  not: not, don't, do not, never, no need to
  ask: >-
    what, what's, which, how, how much, has, there's, tell me, check, whether,
    do you know, does, do (I|we) have, who, did, any idea
  ask image: anything
  ask state: is, are
  ask if: if
  ask why: why, how come, (what is|what's) the reason
  to: into, onto, to [about|around]
  from leaving: from
  and: and, then
  by: by [about|around]
  at: at
  away: "no"
  filler times: times
  filler divide: divide
  percent: "%, percent, per cent"
  "on": on, enable, activate, start, engage, restore, back on, turn back, bring back
  on resume: resume, continue
  "off": off, disable, deactivate, kill
  # These end something, but by themselves do not turn the monitor off.
  end: >-
    stop, end, cancel, without, out [of], exit, disengage, no more, remove, get rid of
  end verb: cut, quit
  standby end: leave stand[ ]by
  night_vision end: leave night (vision|mode)
  night_vision end day: day[time|light] (mode|vision|view|colors|colours)
  night_vision end normal: normal [mode|view|colors|colours]
  up: up, higher, boost, add, plus
  up usually_sound: raise, increase
  down: down, reduce, drop, dial back, minus, ease [off|back]
  down usually_sound: lower, decrease
  down adjective: low
  down complaint: "[is|'s] [way|far|much|a bit|a little|a tad|just] too high"
  more: more
  less: less, not (so|as|that), not quite (so|as)
  little: >-
    [just] a (little|bit|tad|touch|notch|step|smidge|shade), a (little|tiny|wee) bit,
    slightly, bit, little, somewhat, some, 1 (notch|step), one (notch|step)
  much: a lot, a whole lot, much, way, lots, far, quite a bit, considerably, a good bit
  fully: >-
    all the way, fully, completely, right (up|down) to the end, as possible,
    as (it|you) (goes|can [go]|will go|gets), as far as (possible|it [will] go[es]),
    max out

  light: >-
    brightness, illumination, luminance, intensity, glare, dimmer level, glow,
    luminosity, brightens
  light device: light[s], lighting, LED[s]
  light backlight: back light[s|ing]
  light on: illuminate, light up
  light up: brighter, brighten, lighter, lighten, undim
  light up adjective: bright
  light up complaint: "[is|'s|looks] [way|far|much|a bit|a little|just] too dim"
  light up remark: brightening, lights up
  light down: dimmer, darker, darken, tone
  light down adjective: dark
  light down remark: dimmed, a (bit|little|tad) dim
  light down complaint: >-
    (hurts|[is] hurting) my eyes, [is|'s] [too] (glaring|blinding|dazzling) [me|us]
  light maybe_down: dim, mind dimming, fade, dimm
  light off: black out
  maybe_light down: soften
  maybe_light up adjective: harsh, intense
  sound: volume, sound, audio, loudness, noise, voice, beep[s|ing]
  sound remark: sounds
  sound device: "[loud]speaker[s], music"
  sound up: louder
  sound up adjective: loud, noisy
  sound down: quieter, quieten
  sound down adjective: quiet
  sound up complaint: "[is|'s] [way|far|much|a bit|a little|a tad|just] too soft"
  maybe_sound down: softer
  mute verb: mute, silence, hush
  mute remark: muted, muting, silent
  sound on verb: unmute, unsilence
  sound on remark: unmuted, unmuting
  maybe_power: power
  maybe_power down: shutdown
  maybe_power end verb: shut
  standby: sleep, asleep, stand by, suspend, bed
  wake: wake, awake, awaken, wakeup

  input: input[s], source[s], port, connector
  show verb: show, put, view, watch, pull, see
  ask picture: >-
    what (is|'s) [currently|there] (on|up on), what am I (watching|looking at),
    resolution, anything [showing] on
  ask show: shows, showing, displaying, sharing, shown, displayed
  signal: signal
  scaling: >-
    scaling, scale, (picture|image|screen) (size|format), format, ratio,
    aspect (ratio [low]|race low)
  preset: preset[s], profile, picture (preset|profile), settings, scene
  preset verb: apply, load, recall
  night_vision: night vision, night mode, night view, red (mode|only)
  night_vision device: red light, red $
  automatic_dimming: >-
    auto[matic] (dim|dimming|dimmer|brightness|backlight), dim automatically,
    adaptive (brightness|dimming), dimming
  automatic: automatic, automatically, auto, [by] itself
  automatic end: manual, manually

  screen: screen, display, monitor
  screens: screens, displays, monitors
  all: all, every, both, everywhere

  # A sentence with one of these is never a command.
  other_setting: >-
    contrast, saturation, sharpness, hue, tint, gamma, colo[u]r[s], red, green, blue,
    black level, white balance, zoom, menu
  list: list
  unknown: (by|over|around) the # "The light by the plotter" is a lamp.
  time: >-
    second[s], minute[s], hour[s], o'clock, am, pm, timer, tomorrow, at night, tonight,
    later, noon, midnight, sunset, sunrise, dusk, dawn, bedtime, (a|p) m, half past,
    quarter (past|to), when[ever], after[wards], before, until, till, once, while,
    soon, shortly, in a (bit|little bit|moment|while|sec|minute|second),
    (mon|tues|wednes|thurs|fri|satur|sun)day, mins, yesterday, morning, afternoon,
    evening

levels:
  100: max, maximum, full, highest, top, brightest, loudest, full blast
  1: min, minimum, minimal, lowest, dimmest, darkest, quietest

fractions:
  75: (three|3) quarters
  50: half, half way, medium
  33.3: "[a] third $, a third"
  25: "[a] quarter"
  10: a tenth

factors:
  0.5: halve, half (the|its), in half
  2: twice, double
  3: triple

numbers:
  100: "[a] hundred"

# What may stand between an input and its number, as in "HDMI input 2".
input_number: input|port|number
ordinals: [first, second, third]
inputs:
  hdmi: HDMI, HD [to] (MI|my) # As speech-to-text often has it.
  vga: VGA, VJ A
  composite: composite [video]
  component: component [video]
  displayport: display[ ]port, DP

scaling_modes:
  one_to_one: >-
    1 [to|by|on|x] 1, native [size|resolution], (original|actual) size, pixel for pixel,
    unscaled
  fill_screen: full screen, fill [the|a] [whole|entire] screen, fill, stretch, stretched
  fill_aspect: >-
    aspect, (keep|fill|preserve|maintain|keeping) [the] [original] aspect [ratio [low]],
    fill keeping the aspect ratio, original aspect [ratio], letterbox
  mode_3: mode 3
  "4_3": 4 [to|by|x] 3, 4.3
  "16_9": 16 [to|by|x] 9, 16.9, wide screen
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
  which: "There are several: {name}. Which one do you mean?"
  elsewhere: "No monitor listens in this room. You can name another: {name}."
  unclear: "Sorry, I did not understand that, and have changed nothing."
  question: "Sorry, I cannot answer that, and have changed nothing."
  later: "I cannot do that later, so I have changed nothing. Say it when it is time."
  input_or_level: "Do you mean input {level}, or {level} percent brightness?"
  preset_or_level: "Do you mean the preset {level}, or {level} percent brightness?"
  light_or_sound: "Do you mean the brightness or the volume?"
  already_below: "{name} is already below that, so I have changed nothing."
  already_above: "{name} is already above that, so I have changed nothing."
  "yes": "Yes."
  "no": "No."
  reason: "Reason: {reason}."
  ends: "Ends: {ends}."
  resumed: "{name} is back to automatic dimming."
  fault: "Sorry, something went wrong."
