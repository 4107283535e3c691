# Model-written, and not checked by a native speaker. docs/architecture.md says how to mend it.
decimal_mark: ","
compounds: true
infinitive: [en]
too: "[is|staat|nu is (het|hij)] [veel|iets|wat|een beetje] te {}"
not_enough: "[is|staat] niet {} genoeg"

words:
  filler: >-
    z'n, s, voor, als, er, me, mij, hé, oké, even, effe, eens, maar, nu, meteen, nog,
    weer, terug, ongeveer, kunnen, hebben, binnen, modus, stand, niveau, hoi, hallo,
    hey, (goede|goeie)(morgen|middag|navond), goedenacht, welterusten, sorry, ja, nou,
    eh, gewoon, toch, snel, direct, gelijk, uit de, oei, ho, kijk, dus
  filler verb: >-
    zet[ten], maak, maken, doe[n], stel[len], instellen, [over|om]schakelen, schakel,
    draai[en], verander[en], wijzig[en], wissel[en], breng[en], ga, laat, laten, kies,
    kiezen, selecteer, selecteren, gebruik[en], geef, stuur, gooi
  filler article: de, het, 't, mijn, m'n, ons, onze, dit, deze, die
  filler remark: >-
    zijn, gaan, gebruikt, ingesteld, geselecteerd, gekozen, actief, momenteel,
    op dit moment, eigenlijk, wel, oh, zo veel
  filler pleased: bedankt, dank (je|u) [wel], nu $
  filler current: huidige
  filler polite: >-
    alsjeblieft, alstublieft, aub, ajb, graag, (kun|kan|wil|zou) (je|jij),
    (kunt|wilt|zou) u, kan, mag, (kunnen|zullen) we, (kan|mag) ik, mogen
  filler here: hier, in deze (kamer|ruimte)
  filler it: hem, 'm, ie
  filler again: opnieuw, nog een keer
  filler also: ook, hetzelfde
  filler as: zo
  filler points: "[procent]punt[en]"
  filler image: beeld
  filler when: in, over, om
  filler because wish: ik wil, [we] willen, moet
  because: want, omdat, zodat, anders, ik, we, mijn ogen
  because it: (het|hij|'t|dat) (is|staat|doet|wordt)
  condition: behalve, tenzij, ik bedoel[de], wacht, grapje, laat maar, toch niet
  condition but: liever
  if: indien
  not: niet, nooit
  ask: >-
    wat is, wat voor, hoe, hoeveel, hoe hoog, welk[e], heeft, krijgt, ontvangt, komt,
    vertel [me], of, weet je, waarop, wie
  ask state: is, staat
  ask why: waarom, hoezo, hoe komt het dat, waardoor
  to: op, naar, tot
  by: met
  away: haal, halen, geen
  filler times: keer, maal
  from: van
  percent: "%, procent, percent"
  "on": >-
    aan, in $, aan[ ](zetten|doen), inschakelen, activeer, activeren, start[en],
    herstel[len]
  on resume: hervat[ten], verder
  on remark: ingeschakeld
  "off": uit, uit[ ](zetten|doen|schakelen), deactiveer, deactiveren, af, afzetten
  off remark: uitgeschakeld
  end: eraf, weg, stop[pen], beëindig[en], zonder, niet meer, hef, opheffen, verlaat
  up: omhoog, hoger, verhoog, verhogen, naar boven, opschroeven, te weinig, schroef
  up adjective: hoog
  down: omlaag, lager, verla(ag|gen), naar beneden, verminder[en], terugdraaien, te veel
  down adjective: laag
  more: meer
  less: minder, niet zo
  little: >-
    iets[je|jes], wat, [een] [klein] beetje,
    een (tikje|tikkie|tikkeltje|stapje|standje|tandje|stukje)
  much: veel, een [heel|flink] stuk, flink, heel, fors, erg
  fully: helemaal, volledig, mogelijk, voluit

  light: helderheid[sniveau], felheid, lichtsterkte
  light device: licht, verlichting
  light backlight: achtergrond(verlichting|licht), backlight
  light up: helderder, feller, lichter, verhelder[en], oplichten
  light up adjective: helder, fel, schel
  light down: >-
    donkerder, (verduister|verdonker|temper)[en],
    demp (het licht|de helderheid|de verlichting)
  light down adjective: donker
  light down remark: gedimd
  light down complaint: >-
    [is|staat] [veel|iets|wat|een beetje] te licht, verblind(t|end),
    doet pijn aan (mijn|de) ogen
  light maybe_down: dim[men]
  sound: volume, geluid[sniveau|ssterkte], audio, klank
  sound device: luidspreker[s], speaker[s], muziek
  sound up: luider
  sound up adjective: luid
  sound down: stiller
  maybe_sound up: harder
  maybe_sound up adjective: hard
  maybe_sound up complaint: "[is|staat] te stil"
  maybe_sound down: zachter, zachtjes
  maybe_sound down adjective: zacht
  mute: demp[en|ing], mute[n], stil, stilzetten
  mute remark: gedempt
  sound on: unmute[n], ontdemp[en]
  maybe_power: stroom
  maybe_power off: sluit, afsluiten
  standby: stand by, slaap[stand|modus], slapen, rust[stand]
  wake: wakker, wek[ken], ontwaak, ontwaken, word

  input: "[een] (ingang|bron|invoer|input|ingangsbron|poort|aansluiting)"
  show verb: toon, tonen, zien, weergeven, kijken
  ask picture: wat (staat|is|zie ik) [er] [nu] op, resolutie
  ask show: wat (laat|toont|geeft|speelt|wordt), toont, getoond, weergegeven, te zien
  signal: "[een] [beeld|ingangs|video]signaal"
  scaling: schaal[modus], schaling, schalen, [beeld]verhouding, [beeld]formaat, weergave
  preset: >-
    voorinstelling, preset, profiel, instelling[en], laad, laden, pas, toe, toepassen
  night_vision: nacht(zicht|modus|stand|weergave|visie), rode modus
  night_vision device: rood licht, rood $, (dat|het|op) rood [licht]
  night_vision end day: dag(modus|stand|weergave|zicht|kleuren)
  night_vision end normal: normaal, (normale|gewone) (kleuren|weergave|stand|modus)
  automatic_dimming: >-
    (automatisch[e]|auto) (dimmen|dim|dimming|dimmer|dimfunctie|helderheid[sregeling])
  automatic: automatisch, auto, [van]zelf
  automatic end: handmatig

  screen: "[beeld]scherm, monitor, display"
  screens: "[beeld]schermen, monitors, monitoren, displays"
  all: alle, beide, overal, allebei
  and: en, dan
  time: >-
    uur[tje], seconde[n], minuut[je], minuten, kwartier[tje], straks, later, dadelijk,
    zo (meteen|direct), morgen[ochtend|avond|vroeg], van(avond|nacht|middag),
    middernacht, zons(ondergang|opgang|opkomst), wanneer, zodra, als (ik|we|het),
    voordat, nadat, na, om (half|kwart), bedtijd, rond

levels:
  100: >-
    max, maximum, maximaal, maximale, vol[le] [sterkte], hoogst[e], felst[e], hardst[e],
    helderst[e]
  1: min, minimum, minimaal, minimale, laagst[e], donkerst[e], zachtst[e]

fractions:
  75: drie kwart
  50: helft, half, halve [sterkte|kracht]
  33.3: een derde
  25: "[een] kwart"
  10: een tiende

factors:
  0.5: halveer, halveren
  2: dubbel[e], verdubbel[en]
  3: verdrievoudig[en]

numbers:
  100: honderd

input_number: ingang|poort|nummer
ordinals: [eerste, tweede, derde]
inputs:
  composite: composiet, composite

scaling_modes:
  one_to_one: 1 [op|bij] 1, (ware|originele|oorspronkelijke|werkelijke) grootte
  fill_screen: >-
    (volledig|vol|heel) (scherm|beeld), (scherm|beeld)vullend, full screen, uitgerekt,
    uitrekken
  fill_aspect: >-
    [beeld]verhouding[en] (behouden|houden|bewaren),
    behoud [van] [de] [beeld]verhouding[en], behoud[en],
    (originele|oorspronkelijke) [beeld]verhouding[en], proportioneel
  mode_3: modus 3
  "4_3": 4 [op|bij|x|staat tot] 3
  "16_9": 16 [op|bij|x|staat tot] 9, breedbeeld
  "16_10": 16 [op|bij|x|staat tot] 10
  "2_35_1": (2.35|2 [komma] 35) [op|bij] 1, cinemascope
  "2_1": 2 [op|bij] 1

answers:
  level: "{name} staat op {level} procent helderheid."
  last_level: "{name} is het laatst op {level} procent helderheid gezet."
  unknown_level: "Ik weet niet hoe helder {name} staat. Noem een niveau, bijvoorbeeld 30 procent."
  darkest: "{name} kan niet donkerder."
  brightest: "{name} kan niet helderder."
  backlight_off: "De achtergrondverlichting van {name} is uit."
  volume: "Het volume van {name} staat op {level} procent."
  muted: "{name} is gedempt."
  unmuted: "Het geluid van {name} staat aan."
  "on": "{name} staat aan."
  "off": "{name} staat uit."
  chosen: "{name} staat op {choice}."
  matches_none: "{name} komt met geen enkele voorinstelling overeen."
  showing: "{name} toont {choice}."
  showing_at: "{name} toont {choice} in {width} bij {height}."
  no_signal: "{name} heeft geen signaal."
  night_vision_on: "Nachtzicht van {name} staat aan."
  night_vision_off: "Nachtzicht van {name} staat uit."
  automatic_dimming_on: "Automatisch dimmen van {name} staat aan."
  automatic_dimming_off: "Automatisch dimmen van {name} staat uit."
  on_waking: "Hij staat in stand-by, dus dit geldt zodra hij wakker wordt."
  cannot_tell: "{name} kan dat niet zeggen."
  away: "{name} antwoordt niet."
  not_taken: "{name} heeft de opdracht niet aangenomen."
  partly: "{name} heeft maar een deel van die instellingen aangenomen."
  lacks: "{name} heeft die functie niet."
  no_input: "{name} heeft geen ingang met de naam {choice}."
  no_scaling: "{name} heeft geen schaalmodus met de naam {choice}."
  no_preset: "{name} heeft geen voorinstelling met de naam {choice}."
  out_of_range: "Een niveau ligt tussen 0 en 100 procent."
  forbidden: "Je hebt geen toestemming voor {name}."
  which: "Er zijn er meerdere: {name}. Welke bedoel je?"
  elsewhere: "In deze ruimte luistert geen monitor. Je kunt een andere noemen: {name}."
  unclear: "Sorry, dat begreep ik niet, en ik heb niets veranderd."
  question: "Daar kan ik geen antwoord op geven, en ik heb niets veranderd."
  later: "Dat kan ik niet later doen, dus ik heb niets veranderd. Zeg het als het zover is."
  input_or_level: "Bedoel je ingang {level} of {level} procent helderheid?"
  preset_or_level: "Bedoel je voorinstelling {level} of {level} procent helderheid?"
  light_or_sound: "Bedoel je de helderheid of het volume?"
  already_below: "{name} staat al lager, dus ik heb niets veranderd."
  already_above: "{name} staat al hoger, dus ik heb niets veranderd."
  "yes": "Ja."
  "no": "Nee."
  reason: "Reden: {reason}."
  ends: "Einde: {ends}."
  resumed: "{name} dimt weer automatisch."
  fault: "Sorry, er is iets misgegaan."
