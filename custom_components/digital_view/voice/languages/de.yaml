# Model-written, and not checked by a native speaker. docs/architecture.md says how to mend it.
decimal_mark: ","
compounds: true
name_endings: [s, es] # "die Helligkeit des Plotters"
infinitive: [en, ern, eln]
too: "[ist|jetzt ist (es|er)] [mir] [viel|etwas|ein bisschen] zu {}"
not_enough: "[ist] [mir] nicht {} genug"

words:
  filler: >-
    des, ein(e|en|em|er), s, für, bei, beim, mit, als, hey, ok, okay, einmal, doch,
    jetzt, sofort, gleich, eben, kurz, noch, wieder, nun, denn, etwa, ungefähr, mir,
    uns, für mich, gern[e], Sie, am, zurück, Modus, Betrieb, Stufe, dar, ne, hallo, hi,
    moin, servus, guten (Morgen|Tag|Abend), gute Nacht, Entschuldigung, ähm, äh, also,
    ja, einfach, schnell, nur, bloß, sag mal, wie jetzt, sich, dass
  filler verb: >-
    (mach|stell|setz|schalt|dreh|bring|hol|schick|versetz|lass|wähl)[e|en],
    (nutz|benutz|verwend)[e|en], (regel|wechsel)[n], regle, wechsle, änder[e|n],
    um[ ](schalten|stellen), nimm, nehmen, geh[e], gib, auswählen, einstellen, blend[e]
  filler article: der, die, das, den, dem, (mein|unser)[e|en|em|es], diese(n|m|r|s)
  filler remark: >-
    haben, sein, werden, geht, gehen, [ein]gestellt, [aus]gewählt, geschaltet, aktiv,
    gerade, eigentlich, momentan, derzeit, zurzeit, im Moment, echt, wirklich,
    überhaupt, oh, oje, so viel
  filler pleased: danke [schön|sehr|dir], (vielen|besten) Dank, jetzt $
  filler when: im
  filler current: aktuell[e|en|er], (jetzige|derzeitige)[n|r]
  filler polite: >-
    bitte, (kannst|könntest|würdest|magst|machst|stellst|schaltest) du,
    (können|könnten|würden) Sie, (kann|könnte) (ich|man), (können|könnten) wir,
    sei so (gut|lieb|nett) [und]
  filler here: hier, in diesem (Raum|Zimmer), im (Raum|Zimmer)
  filler it: es, ihn
  filler again: nochmal, noch (mal|einmal)
  filler also: auch, ebenfalls, genauso, (das gleiche|dasselbe)
  filler as: so
  filler times: mal
  filler points: "[Prozent]punkte"
  filler image: Bild
  filler because wish: ich (möchte|will|hätte|brauche), wir (möchten|wollen), soll
  because: weil, damit, da, sonst, ich, wir, (meine|mir tun die) Augen
  because it: (es|er|das) (ist|wird|stört|tut|nervt)
  condition: >-
    außer, sondern, statt, ich (meine|meinte), warte, Quatsch, vergiss es, doch nicht
  condition but: aber, lieber
  if: falls
  not: nicht, nie[mals]
  ask: >-
    was, wie, wie (viel|hoch|weit), welche[r|s|n|m], hat, gibt es, steht, läuft, liegt,
    kommt, bekommt, kriegt, empfängt, sag[e] [mir], ob, weißt du, worauf, wer,
    schau [mal] ob, prüf[e]
  ask image: irgendwas, irgendetwas, überhaupt was
  ask state: ist, sind
  ask why: warum, wieso, weshalb, woran liegt [es], wie kommt (es|'s)
  to: auf, zu, zum, zur, ins, aufs, bis
  to when: in, nach
  by at: um
  away: kein[e|en]
  away leaving: zurück vo(m|n)
  from: von, vom
  percent: "%, Prozent"
  "on": >-
    an, ein, (an|ein)[ ](schalten|machen), anstellen, aktivier[e|en], start[e|en],
    wiederherstellen, her
  on resume: fortsetzen, fort, weiter, wieder aufnehmen
  on remark: (ein|an)geschaltet
  "off": aus, (aus|ab)[ ](schalten|machen|stellen|drehen), deaktivier[e|en]
  off particle: ab
  off remark: (aus|ab)geschaltet
  end: weg, beend[e|en], stopp[e|en], aufheben, ohne, verlass[e|en], raus, nicht mehr
  up: >-
    hoch, höher, rauf, herauf, hinauf, nach oben, erhöh[e|en], steiger[e|n], anheben,
    auf $, (hoch|rauf|auf)(drehen|regeln|stellen|setzen), heb[e], plus, stärker,
    zu wenig
  up complaint: "[ist] [viel|etwas] zu (niedrig|schwach)"
  down: >-
    runter, herunter, hinunter, nach unten, niedriger, verringer[e|n], reduzier[e|en],
    senk[e|en], absenken, verminder[e|n],
    (runter|herunter)(drehen|regeln|stellen|setzen|nehmen), minus, schwächer,
    zurückdrehen, dämpf[e|en], zu viel, herabsetzen
  down complaint: "[ist] [viel|etwas] zu (hoch|stark)"
  more: mehr
  less: weniger, nicht so, nicht (ganz|mehr) so
  little: >-
    etwas, [ein] [kleines|klein] (bisschen|wenig), leicht, (einen|nen) (Tick|Hauch),
    eine (Stufe|Spur), ein Stück[chen], ne Spur, ein bissel
  much: >-
    viel, deutlich, sehr, stark, wesentlich, ordentlich, kräftig, ein gutes Stück,
    um einiges
  fully: ganz, komplett, völlig, wie möglich, wie es geht, bis zum Anschlag

  light: Helligkeit[sstufe], Leuchtkraft, Lichtstärke
  light device: Licht, Beleuchtung
  light backlight: Hintergrund(beleuchtung|licht), Backlight
  light up: heller, aufhellen, erhell[e|en], hochdimmen
  light up adjective: hell, helle, grell, ein heller
  light down: >-
    dunkle[r], abdunkeln, verdunk(le|el|eln), (ab|runter|herunter)dimmen, abblenden
  light down adjective: dunkel, ein dunkler
  light down remark: gedimmt
  light down complaint: blendet [mich|uns], blenden[d]
  light maybe_down: dimm[e|en]
  sound: Lautstärke, Ton, Sound, Audio, Tonausgabe
  sound device: Lautsprecher[n], Musik, Boxen
  sound up: lauter
  sound up adjective: laut
  sound down: leiser
  sound down adjective: leise
  mute: stumm, stumm(schalten|stellen|schaltung), lautlos, mute[n]
  mute remark: stummgeschaltet, still
  sound on: entstumm[e|en], unmute[n], wieder laut
  maybe_power: fahr[e|en], Strom
  maybe_power up: hochfahren
  maybe_power down: (herunter|runter)fahren
  standby: >-
    Stand by, Ruhe(zustand|modus), Schlaf[modus], schlafen, Bereitschaft[smodus],
    einschlafen
  wake: weck[e|en], aufwecken, aufwachen, wach[e]

  input: (Eingang|Quelle|Eingangsquelle|Signalquelle|Bildquelle|Anschluss|Input)
  show verb: zeig[e|en], anzeigen, sehen, leg[e|en], darstellen
  ask picture: was (ist|läuft) [gerade] auf, Auflösung
  ask show: zeigt, angezeigt
  signal: "[ein] [Bild|Eingangs|Video]signal"
  scaling: "[Bild]skalierung[smodus], skalier[e|en], [Bild]format, Seitenverhältnis, Bildgröße"
  preset: >-
    Voreinstellung, Preset, [Bild]profil, Einstellung[en], lad[e|en], anwenden, wend[e],
    ruf[e], aufrufen
  night_vision: Nachtsicht, Nachtmodus, Nachtansicht
  night_vision device: Rotlicht, rot $, das Rot, auf Rot
  night_vision end day: Tag[es](modus|ansicht|sicht|betrieb|farben)
  night_vision end normal: normal[e|en] [Farben|Ansicht], Normal(modus|betrieb|zustand)
  automatic_dimming: >-
    (automatische[s|n]|Auto) (Dimmen|Dimmung|Helligkeit[sregelung|sanpassung]|Abdunkeln|Abdunklung|Abblenden),
    (Dimm|Helligkeits)automatik, automatisch dimmen
  automatic: automatisch, Automatik, von (selbst|allein[e])
  automatic end: manuell

  screen: Bildschirm[s], Display, Monitor[s], Schirm[s], Anzeige $
  screens: Bildschirme[n], Displays, Monitore[n], Schirme[n]
  all: alle[n|r], beide[n], überall
  and: und, dann
  time: >-
    Uhr, Sekunde[n], Minute[n], Stunde[n], Viertelstunde, später, nachher, bald,
    morgen[s], heute, abend[s], nachts, Mittag, Mitternacht, Sonnen(auf|unter)gang,
    Dämmerung, wenn, sobald, bevor, nachdem, solange, um (halb|viertel),
    in (einem Moment|Kürze), gegen, Nacht, in einer Weile

levels:
  100: >-
    max, Maximum, maximal[e|er|en], voll[e|er|en], höchste[n|r], hellste[n|r],
    lauteste[n|r]
  1: >-
    min, Minimum, minimal[e|er|en],
    (niedrigste|geringste|kleinste|dunkelste|leiseste)[n|r]

fractions:
  75: drei Viertel
  50: Hälfte, halb[e|er], mittlere
  33.3: "[ein] Drittel"
  25: "[ein] Viertel"
  10: "[ein] Zehntel"

factors:
  0.5: halbier[e|en]
  2: doppelt[e], verdopp(le|el|eln), zweimal
  3: dreimal, verdreifach[e|en]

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
  which: "Es gibt mehrere: {name}. Welchen meinst du?"
  elsewhere: "In diesem Raum hört kein Monitor zu. Du kannst einen anderen nennen: {name}."
  unclear: "Das habe ich nicht verstanden, und ich habe nichts geändert."
  question: "Das kann ich nicht beantworten, und ich habe nichts geändert."
  later: "Das kann ich nicht später erledigen, also habe ich nichts geändert. Sag es, wenn es so weit ist."
  input_or_level: "Meinst du Eingang {level} oder {level} Prozent Helligkeit?"
  preset_or_level: "Meinst du die Voreinstellung {level} oder {level} Prozent Helligkeit?"
  light_or_sound: "Meinst du die Helligkeit oder die Lautstärke?"
  already_below: "{name} liegt schon darunter, also habe ich nichts geändert."
  already_above: "{name} liegt schon darüber, also habe ich nichts geändert."
  "yes": "Ja."
  "no": "Nein."
  reason: "Grund: {reason}."
  ends: "Ende: {ends}."
  resumed: "{name} dimmt wieder automatisch."
  fault: "Entschuldigung, da ist etwas schiefgegangen."
