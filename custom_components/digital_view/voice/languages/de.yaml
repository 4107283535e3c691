# Model-written, and not checked by a native speaker. docs/voice.md says how to mend it.
decimal_mark: ","
compounds: true
name_endings: [s, es] # "die Helligkeit des Plotters"

words:
  filler: >-
    des, ein(e|en|em|er), mein[e|en|em|es], unser[e|en|em|es], diese(n|m|r|s), es, ihn,
    s, für, bei, beim, am, im, mit, so, als, danke, hey, ok, okay, mal, einmal, doch,
    jetzt, sofort, gleich, gerade, eben, kurz, noch, wieder, nun, denn, eigentlich,
    aktuell[e|en|er], momentan, derzeit, zurzeit, im Moment, etwa, ungefähr, mir, uns,
    für mich, gern[e], Sie, ich (möchte|will|hätte|brauche), wir (möchten|wollen),
    haben, soll, sein, werden, mach[e|en], stell[e|en], setz[e|en], schalt[e|en],
    dreh[e|en], regel, regle, regeln, änder[e|n], wechsel, wechsle, wechseln,
    um[ ](schalten|stellen), bring[e|en], hol[e|en], nimm, nehmen, schick[e|en],
    versetz[e|en], geh[e|en], lass[e|en], gib, wähl[e|en], auswählen, nutz[e|en],
    benutz[e|en], verwend[e|en], eingestellt, gestellt, ausgewählt, gewählt, geschaltet,
    aktiv, zurück, Modus, Betrieb, Stufe, Bild, einstellen, dar, ne, Punkte, blend[e]
  filler article: der, die, das, den, dem
  filler polite: >-
    bitte, (kannst|könntest|würdest|magst|machst|stellst|schaltest) du,
    (können|könnten|würden) Sie
  filler here: hier, in diesem (Raum|Zimmer), im (Raum|Zimmer)
  ask: >-
    was, wie, wie (viel|hoch|weit), welche[r|s|n|m], ist, sind, hat, gibt es, steht,
    läuft, liegt, kommt, bekommt, kriegt, empfängt, sag[e] [mir], ob, weißt du, worauf,
    warum, wer
  to: auf, zu, zum, zur, in, ins, aufs, nach, bis
  by: um
  away: zurück vo(m|n)
  from: von, vom
  percent: "%, Prozent"
  "on": >-
    an, ein, (an|ein)[ ](schalten|machen), anstellen, aktivier[e|en], start[e|en],
    wiederherstellen, her
  "off": aus, (aus|ab)[ ](schalten|machen|stellen|drehen), deaktivier[e|en]
  off particle: ab
  end: >-
    weg, beend[e|en], stopp[e|en], aufheben, kein[e|en], ohne, verlass[e|en], raus,
    nicht mehr
  up: >-
    hoch, höher, rauf, herauf, hinauf, nach oben, erhöh[e|en], steiger[e|n], anheben,
    auf $, (hoch|rauf|auf)(drehen|regeln|stellen|setzen), heb[e], plus, stärker,
    [ist] [viel|etwas] zu (niedrig|schwach), zu wenig
  down: >-
    runter, herunter, hinunter, nach unten, niedriger, verringer[e|n], reduzier[e|en],
    senk[e|en], absenken, verminder[e|n],
    (runter|herunter)(drehen|regeln|stellen|setzen|nehmen), minus, schwächer,
    zurückdrehen, dämpf[e|en], [ist] [viel|etwas] zu (hoch|stark), zu viel, herabsetzen
  more: mehr
  less: weniger, nicht so
  little: >-
    etwas, [ein] [kleines|klein] (bisschen|wenig), leicht, (einen|nen) (Tick|Hauch),
    eine (Stufe|Spur), ein Stück[chen], ne Spur, ein bissel
  much: >-
    viel, deutlich, sehr, stark, wesentlich, ordentlich, kräftig, ein gutes Stück,
    um einiges
  fully: ganz, komplett, völlig, wie möglich, wie es geht, bis zum Anschlag

  light: Helligkeit[sstufe], Licht, Beleuchtung, Leuchtkraft, Lichtstärke
  light backlight: Hintergrund(beleuchtung|licht), Backlight
  light up: >-
    hell, helle, heller, aufhellen, erhell[e|en], hochdimmen,
    [ist] [mir] [viel|etwas|ein bisschen] zu dunkel, [ist] [mir] nicht hell genug
  light down: >-
    dunkel, dunkler, dunkle, abdunkeln, verdunk(le|el|eln), gedimmt,
    (ab|runter|herunter)dimmen, [ist] [mir] [viel|etwas|ein bisschen] zu (hell|grell),
    blendet, abblenden
  light maybe_down: dimm[e|en]
  sound: Lautstärke, Ton, Sound, Audio, Lautsprecher, Tonausgabe, Musik
  sound up: >-
    laut, lauter, [ist] [mir] [viel|etwas|ein bisschen] zu leise,
    [ist] [mir] nicht laut genug
  sound down: leise, leiser, [ist] [mir] [viel|etwas|ein bisschen] zu laut
  mute: stumm, stumm(schalten|stellen|schaltung|geschaltet), lautlos, mute[n], still
  sound on: entstumm[e|en], unmute[n], wieder laut
  maybe_power: fahr[e|en], Strom
  maybe_power up: hochfahren
  maybe_power down: (herunter|runter)fahren
  standby: >-
    Stand by, Ruhe(zustand|modus), Schlaf[modus], schlafen, Bereitschaft[smodus],
    einschlafen
  wake: weck[e|en], aufwecken, aufwachen, wach[e]

  input: (Eingang|Quelle|Eingangsquelle|Signalquelle|Bildquelle|Anschluss|Input)
  show: zeig[e|en], anzeigen, angezeigt, sehen, leg[e|en], darstellen
  ask input: was (ist|läuft) [gerade] auf
  ask show: zeigt
  ask signal: Auflösung
  signal: "[ein] [Bild|Eingangs|Video]signal"
  scaling: "[Bild]skalierung[smodus], skalier[e|en], [Bild]format, Seitenverhältnis, Bildgröße"
  preset: >-
    Voreinstellung, Preset, [Bild]profil, Einstellung[en], lad[e|en], anwenden, wend[e],
    ruf[e], aufrufen
  night_vision: Nachtsicht, Nachtmodus, Rotlicht, Nachtansicht
  automatic_dimming: >-
    (automatische[s|n]|Auto) (Dimmen|Dimmung|Helligkeit[sregelung|sanpassung]|Abdunkeln|Abdunklung|Abblenden),
    (Dimm|Helligkeits)automatik, automatisch dimmen
  automatic: automatisch, Automatik
  automatic end: manuell

  screen: Bildschirm[s], Display, Monitor[s], Schirm[s], Anzeige $
  screens: Bildschirme[n], Displays, Monitore[n], Schirme[n]
  all: alle[n|r], beide[n], überall

levels:
  100: >-
    max, Maximum, maximal[e|er|en], voll[e|er|en], höchste[n|r], hellste[n|r],
    lauteste[n|r]
  75: drei Viertel
  50: Hälfte, halb[e|er], mittlere
  25: "[ein] Viertel"
  1: >-
    min, Minimum, minimal[e|er|en],
    (niedrigste|geringste|kleinste|dunkelste|leiseste)[n|r]

numbers:
  2: zwo
  100: hundert

input_number: Eingang|Anschluss|Nummer
ordinals: ["erste[n|r]", "zweite[n|r]", "dritte[n|r]"]
inputs:
  composite: Composite, FBAS
  component: Component, Komponente[n]
  hd_component: HD (Component|Komponente[n])

scaling_modes:
  one_to_one: 1 [zu] 1, Originalgröße, nativ[e Auflösung], pixelgenau, unskaliert
  fill_screen: >-
    Vollbild, (bild|bildschirm|format)füllend, Fullscreen, gestreckt, füllen, strecken
  fill_aspect: >-
    Seitenverhältnis (beibehalten|behalten|erhalten|wahren), beibehalten, behalt[e],
    Originalformat, (originale[s|n]|ursprüngliche[s|n]|Original) Seitenverhältnis,
    proportional
  mode_3: Modus 3
  "4_3": 4 [zu|mal|x] 3
  "16_9": 16 [zu|mal|x] 9, Breitbild
  "16_10": 16 [zu|mal|x] 10
  "2_35_1": (2.35|2 [Komma] (35|3 5)) [zu] 1, Cinemascope
  "2_1": 2 [zu] 1

answers:
  level: "{name} steht auf {level} Prozent Helligkeit."
  last_level: "{name} wurde zuletzt auf {level} Prozent Helligkeit gestellt."
  unknown_level: "Ich weiß nicht, wie hell {name} ist. Nenne mir einen Wert, zum Beispiel 30 Prozent."
  darkest: "Dunkler geht {name} nicht."
  brightest: "Heller geht {name} nicht."
  backlight_off: "Die Hintergrundbeleuchtung von {name} ist aus."
  volume: "Die Lautstärke von {name} ist {level} Prozent."
  muted: "{name} ist stummgeschaltet."
  unmuted: "Der Ton von {name} ist an."
  "on": "{name} ist an."
  "off": "{name} ist aus."
  chosen: "{name} ist auf {choice} gestellt."
  matches_none: "{name} entspricht keiner Voreinstellung."
  showing: "{name} zeigt {choice}."
  showing_at: "{name} zeigt {choice} mit {width} mal {height}."
  no_signal: "{name} hat kein Signal."
  night_vision_on: "Die Nachtsicht von {name} ist an."
  night_vision_off: "Die Nachtsicht von {name} ist aus."
  automatic_dimming_on: "Das automatische Dimmen von {name} ist an."
  automatic_dimming_off: "Das automatische Dimmen von {name} ist aus."
  on_waking: "Der Monitor ist im Standby, es gilt also nach dem Aufwecken."
  cannot_tell: "{name} kann das nicht sagen."
  away: "{name} antwortet nicht."
  not_taken: "{name} hat den Befehl nicht angenommen."
  partly: "{name} hat nur einen Teil dieser Einstellungen angenommen."
  lacks: "{name} hat diese Funktion nicht."
  no_input: "{name} hat keinen Eingang namens {choice}."
  no_scaling: "{name} hat keine Skalierung namens {choice}."
  no_preset: "{name} hat keine Voreinstellung namens {choice}."
  out_of_range: "Ein Wert liegt zwischen 0 und 100 Prozent."
  forbidden: "Dir fehlt die Berechtigung für {name}."
  which: "Es gibt mehrere: {name}. Sag es noch einmal mit dem Namen, den du meinst."
  elsewhere: "In diesem Raum hört kein Monitor zu. Du kannst einen anderen nennen: {name}."
  unclear: "Das habe ich nicht verstanden, und ich habe nichts geändert."
