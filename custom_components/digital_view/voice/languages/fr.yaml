# Model-written, and not checked by a native speaker. docs/architecture.md says how to mend it.
decimal_mark: ","
past: (?<!sit|art|onc)é # "Baissé" is not "baisse". But "luminosité" is no verb.
too: "[est] [beaucoup|un peu|bien] trop {}"
not_enough: "[n'est] pas assez {}"

words:
  filler: >-
    du, des, pour, avec, moi, nous, y, ok, maintenant, tout de suite, (à|de) nouveau,
    environ, soit, avoir, mode, niveau, bien, mise, tu, bonjour, bonsoir, salut, coucou,
    bonne nuit, hé, eh, dis, pardon, excuse moi, merci d'avance, euh, bon, alors, allez,
    oui, juste, donc, vite, qui (sort|vient), [pro]venant, retour, ouh [là], aïe,
    en fait, c'est bon, pour les yeux, celui, par
  filler verb: >-
    (met|mets|mettez|mettre), (règl|pass|repass|chang|bascul|ajust|fix)(e|ez|er),
    (rends|rendez|rendre), (fais|faites|faire), (définis|définissez|définir),
    (sélectionn|utilis|commut|plac|laiss)(e|ez|er), (choisis|choisissez|choisir),
    (reviens|revenir), (va|aller), (reviens|revenez) à la
  filler article: le, la, l', les, mon, ma, mes, notre, ce, cet, cette, sa
  filler remark: >-
    (réglé|sélectionné|utilisé)e, actif, actuellement, en ce moment, carrément, oh
  filler pleased: merci [beaucoup|bien], maintenant $
  filler current: actuel[le]
  filler polite: >-
    s'il (te|vous) plaît, stp, svp, (peux|pourrais|veux) tu, (pouvez|pourriez) vous,
    [est-ce que] tu (peux|pourrais), [est-ce que] vous (pouvez|pourriez),
    [est-ce qu'] on (peut|pourrait), tu veux bien, merci de,
    (ce serait|est-il|c'est) possible [de|d'], tu pourras
  filler here: ici, dans (cette|la) pièce
  filler it: il, elle, le $, lui, ça
  filler again: encore [une fois]
  filler also: aussi $, également, pareil, (la même chose|idem)
  filler as: aussi
  filler points: points
  filler image: "[une|d'] image, vidéo"
  filler when: dans
  filler because wish: >-
    je (veux|voudrais|souhaite) [que], j'aimerais [que], veuillez, il faut
  because: parce (que|qu'), car, puisque, pour (que|qu'), sinon, je, j', on, mes yeux
  because it: c'est, (il|elle) (est|fait|me), ça (me|fait)
  condition: sauf, je veux dire, attends, laisse tomber, finalement non
  condition but: mais, plutôt
  not: ne, n', pas, jamais, plus trop
  ask: >-
    quel[le][s], qu', que, quoi, combien, comment, qu'est-ce (qu|que|qui), dis moi,
    a-t-il, a-t-elle, y a-t-il, il y a, reçoit, capte, donne moi, indique [moi],
    à quel point, t-il, t-elle, s', y a, vérifi(e|ez|er)
  ask image: quelque chose
  ask state: est, sont, est-ce qu[e]
  ask if: si
  ask why: pourquoi, comment (ça se fait|se fait-il) que, pour quelle raison
  to: à, au, aux, sur, en, vers, jusqu'(à|au)
  away: pas de
  filler times: fois
  filler divide: divis(e|ez|er)
  by from: de, d'
  unknown: son (écran|moniteur)
  percent: "%, pour cent[s]"
  on verb: >-
    [r]allum(e|ez|er), [ré]activ(e|ez|er), (remets|remettez|remettre),
    (rétablis|rétablissez|rétablir), démarr(e|ez|er), lanc(e|ez|er), enclench(e|ez|er)
  on verb resume: (reprends|reprenez|reprendre), relanc(e|ez|er)
  on remark: allumée, en (marche|route), sous tension
  off verb: étei(ns|nt|gnez|ndre), (coup|désactiv|arrêt|ferm)(e|ez|er)
  off remark: éteinte, hors tension
  end verb: >-
    (enlève|enlevez|enlever), retir(e|ez|er), quitt(e|ez|er), (sors|sortez|sortir),
    stopp(e|ez|er), annul(e|ez|er), supprim(e|ez|er), sans, fin
  up verb: "[re]mont(e|ez|er), (augment|hauss|pouss)(e|ez|er), [r]ajout(e|ez|er)"
  up adjective: haut[e], élevé[e]
  up complaint: pas assez de, manque de
  down verb: "[a]baiss(e|ez|er), diminu(e|ez|er), rédui(s|sez|re), descend(s|ez|re)"
  down adjective: bas[se], faible
  down complaint: trop de
  more: plus, davantage
  less: moins, pas (si|aussi)
  little: un [tout] [petit] peu, légèrement, [d']un (cran|poil|chouïa)
  much: beaucoup, nettement, fortement, bien plus, vraiment, très, franchement
  fully: à fond, complètement, totalement, au (max|maximum|maxi), possible, entièrement

  light: luminosité, intensité [lumineuse], brillance, clarté
  light device: lumière, éclairage
  light backlight: rétro éclairage, backlight
  light up verb: (éclaircis|éclaircissez|éclaircir), (éclair|illumin)(e|ez|er)
  light up adjective: lumineux, lumineuse, clair[e], brillant[e], vif, vive
  light down verb: assombri(s|ssez|r), tamis(e|ez|er), obscurci(s|r)
  light down adjective: sombre, foncé[e]
  light down complaint: >-
    [m'] (éblouit|aveugle), (éblouissant|aveuglant)[e], brille trop,
    [me] fait mal aux yeux
  maybe_light down verb: atténu(e|ez|er), (adoucis|adoucir), plus douce
  maybe_light up adjective: agressi(f|ve)
  sound: volume [sonore], son, audio, niveau sonore, bruit
  sound device: haut[s] parleur[s], enceinte[s], musique
  maybe_sound up adjective: fort[e]
  maybe_sound down: doucement
  sound on: (mets|mettez|mettre|rends|rendez) [moi] (le|du) son
  sound down: (enlève|enlever|retire) du (son|volume)
  mute: muet[te], sourdine, silence, silencieux, taire, mute
  standby: veille, stand by, (endors|endormez|endormir), dormir, sommeil
  wake verb: réveill(e|ez|er), réveille toi, réveil

  input: "[une] (entrée|source) [vidéo], port, prise"
  show verb: >-
    affich(e|ez|er|age), (montr|diffus)(e|ez|er), voir, regarder, envoie, envoyer
  ask picture: >-
    (qu'est-ce qu'il y a|qu'y a-t-il|il y a quoi|qu'est-ce qui passe) sur,
    qu'est-ce qu'il y a à, résolution
  signal: "[un] signal [vidéo]"
  scaling: "[mise à l']échelle, format [d'image], ratio, rapport [d'aspect|d'image], redimensionnement"
  preset: pré réglage, preset, profil, réglage[s], présélection
  preset verb: (appliqu|charg|rappell)(e|ez|er)
  night_vision: vision (nocturne|de nuit), mode (nuit|nocturne|rouge)
  night_vision device: lumière rouge, rouge $, (le|en) rouge
  night_vision end day: (mode|vision|affichage) (jour|de jour|diurne)
  night_vision end normal: normal[e], couleurs normales
  automatic_dimming: >-
    (gradation|atténuation|variation|luminosité|assombrissement|tamisage|rétro éclairage) (auto|automatique|adaptative),
    (réglage|ajustement|gradation|atténuation|variation) automatique de [la] luminosité
  automatic: auto, automatique[ment], tout seul
  automatic end: manuel[le]

  screen: écran, moniteur, afficheur
  screens: écrans, moniteurs, afficheurs
  all: tous, toutes, partout, les deux
  and: et, puis
  time: >-
    h, heure[s], minute[s], seconde[s], plus tard, tout à l'heure, bientôt, demain,
    soir, matin, cette nuit, midi, minuit, (coucher|lever) du soleil,
    tombée de la nuit, quand, lorsque, dès (que|qu'), après, avant,
    dans un (moment|instant), d'ici, tombée du jour, une fois (que|le|la)

levels:
  100: max, maxi, maximum, maximal[e], plein[e]
  1: min, mini, minimum, minimal[e], au plus bas

fractions:
  75: "[aux] trois quarts"
  50: moitié, moyen[ne]
  33.3: un tiers
  25: "[un] quart"
  10: un dixième

factors:
  2: doubl(e|ez|er)
  3: tripl(e|ez|er)

numbers:
  70: septante
  80: huitante, quatre vingt
  90: nonante

input_number: numéro|entrée|port
ordinals: ["premier|première", "deuxième|second[e]", troisième]
inputs:
  component: composante[s], component
  hd_component: HD (composante[s]|component), composante[s] HD

scaling_modes:
  one_to_one: >-
    1 [pour|sur|à] 1, taille (réelle|originale|d'origine|native), résolution native,
    pixel par pixel
  fill_screen: plein écran, (remplis|remplir) [tout] l'écran, étiré[e], étir(e|er)
  fill_aspect: >-
    (gard(e|ez|er|ant)|conserv(e|ez|er|ant)|respect(e|ez|er)|conservation|respect) [les|le|des|du] (proportions|ratio|format|rapport) [d'aspect|d'image|de l'image] [d'origine],
    (proportions|format|ratio) (d'origine|original|originales|conservé[es]),
    proportionnel
  mode_3: mode 3
  "4_3": 4 [sur|par|x] 3, (4|quatre) tiers
  "16_9": 16 [sur|par|x] 9 [e|ème], (16|seize) neuvième[s], écran large
  "16_10": 16 [sur|par|x] 10 [e|ème], (16|seize) dixième[s]
  "2_35_1": (2.35|2 [virgule] 35) [pour|sur] 1, cinémascope
  "2_1": 2 [pour|sur] 1

answers:
  level: "{name} est à {level} pour cent de luminosité."
  last_level: "Le dernier réglage de {name} était de {level} pour cent de luminosité."
  unknown_level: "Je ne connais pas la luminosité de {name}. Indiquez un niveau, par exemple 30 pour cent."
  darkest: "{name} est déjà au plus sombre."
  brightest: "{name} est déjà au plus lumineux."
  backlight_off: "Le rétroéclairage de {name} est éteint."
  volume: "Le volume de {name} est à {level} pour cent."
  muted: "Le son de {name} est coupé."
  unmuted: "Le son de {name} est activé."
  "on": "{name} est allumé."
  "off": "{name} est éteint."
  chosen: "{name} est réglé sur {choice}."
  matches_none: "{name} ne correspond à aucun préréglage."
  showing: "{name} affiche {choice}."
  showing_at: "{name} affiche {choice} en {width} par {height}."
  no_signal: "{name} n'a pas de signal."
  night_vision_on: "La vision nocturne de {name} est activée."
  night_vision_off: "La vision nocturne de {name} est désactivée."
  automatic_dimming_on: "La gradation automatique de {name} est activée."
  automatic_dimming_off: "La gradation automatique de {name} est désactivée."
  on_waking: "Il est en veille : cela prendra effet à son réveil."
  cannot_tell: "{name} ne peut pas le dire."
  away: "{name} ne répond pas."
  not_taken: "{name} n'a pas accepté la commande."
  partly: "{name} n'a accepté qu'une partie de ces réglages."
  lacks: "{name} n'a pas cette fonction."
  no_input: "{name} n'a pas d'entrée nommée {choice}."
  no_scaling: "{name} n'a pas de mise à l'échelle nommée {choice}."
  no_preset: "{name} n'a pas de préréglage nommé {choice}."
  out_of_range: "Un niveau va de 0 à 100 pour cent."
  forbidden: "Vous n'avez pas l'autorisation pour {name}."
  which: "Il y en a plusieurs : {name}. Lequel voulez-vous ?"
  elsewhere: "Aucun moniteur n'écoute dans cette pièce. Vous pouvez en nommer un autre : {name}."
  unclear: "Désolé, je n'ai pas compris, et je n'ai rien changé."
  question: "Je ne peux pas répondre à cela, et je n'ai rien changé."
  later: "Je ne peux pas le faire plus tard, donc je n'ai rien changé. Redites-le le moment venu."
  input_or_level: "Voulez-vous l'entrée {level}, ou {level} pour cent de luminosité ?"
  preset_or_level: "Voulez-vous le préréglage {level}, ou {level} pour cent de luminosité ?"
  light_or_sound: "Parlez-vous de la luminosité ou du volume ?"
  already_below: "{name} est déjà en dessous, donc je n'ai rien changé."
  already_above: "{name} est déjà au-dessus, donc je n'ai rien changé."
  "yes": "Oui."
  "no": "Non."
  reason: "Raison : {reason}."
  ends: "Fin : {ends}."
  resumed: "{name} a repris la gradation automatique."
  fault: "Désolé, une erreur s'est produite."
