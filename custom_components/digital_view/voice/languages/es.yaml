# Model-written, and not checked by a native speaker. docs/architecture.md says how to mend it.
decimal_mark: ","
past: (?<!pon|end|[lr]ec)[éó] # "Bajé" is not "baje". But "poné" is a command.
too: "([está|suena|se ve|se oye] demasiado|(está|suena|se ve|se oye) muy) {}"

words:
  filler: >-
    le, una, para, con, me, oye, vale, ahora [mismo], ya, todavía, aún, aproximadamente,
    sea, vea, modo, nivel, se (vea|oiga|escuche), hola, buenas [noches|tardes],
    buenos días, perdona, disculpa, ok, eh, bueno, venga, anda, pues, solo,
    que (sale|viene), uy, ay, entre
  filler verb: >-
    (haz|haga|hacer)[lo] [que], (pon|pone|ponga|pongas|poner|pones)[le|me|lo],
    (cambia|cambie|cambiar|cambias)[le|me|lo], ajust(a|e|ar)[le|me],
    (establece|establezca|establecer), (fij|configur|seleccion|us|regul)(a|e|ar),
    (dej|pas)(a|e|ar)[me], (elige|elija|elegir), (da|dar)le, (mand|envi)(a|e|ar),
    conmut(a|ar), (vuelve|vuelva|volver) [a]
  filler article: el, la, los, las, mi[s], su, nuestr(o|a), este
  filler remark: >-
    puest(o|a), seleccionad(o|a), activo, usando, recibiendo, llegando, tan, tanto,
    actualmente, en este momento
  filler pleased: "[muchas] gracias, ahora $"
  filler current: actual, que tiene [ahora]
  filler polite: >-
    por favor, porfa, (puedes|podrías|puede|podría|quieres), se puede,
    (podemos|podríamos), te importa[ría], por fa, me (pasas|pones|bajas|subes)
  filler here: aquí, en esta (sala|habitación)
  filler it: lo
  filler again: otra vez, de nuevo
  filler also: también, igual, lo mismo
  filler points: puntos
  filler image: imagen, vídeo
  filler because wish: (quiero|quisiera|necesito) [que], me gustaría [que]
  because: >-
    para que, ya que, es que, estoy, voy, me voy, no (veo|oigo|puedo),
    me (duelen|molesta)
  condition: excepto, salvo, quiero decir, digo, déjalo, olvídalo
  condition but: pero, mejor
  not: no, nunca
  ask: >-
    cuál, cuánt(o|a), cómo, qué tan, es, tiene, hay, recibe, llega, dime, sabes, se,
    quién, mira a ver, comprueba
  ask state: está
  ask if: si
  ask because: qué
  ask why: cómo es que, a qué se debe que
  ask why because: por qué
  to: a, al, hasta
  to by at: en
  by: un, por, en un
  from: del
  from as: de
  filler times: veces
  filler divide: divid(e|a|ir)
  time: >-
    a las, a la una, segundos, minuto[s], hora[s], luego, más tarde, después, antes,
    mañana, esta (noche|tarde), por la (noche|tarde), mediodía, medianoche,
    (anochecer|atardecer|amanecer), cuando, dentro de, en un (rato|ratito|momento),
    sobre las, al ponerse el sol
  percent: "%, por ciento, por cien"
  on verb: >-
    (enciende|encienda|encender|enciendes)[le|me|lo], (prende|prenda|prender)[le|me|lo],
    [re]activ(a|e|ar|as)[le|me|lo], conect(a|e|ar), inici(a|e|ar), arranc(a|ar),
    (restaura|restaurar|restablece|restablecer|recupera|recuperar),
    (devuelve|devolver)[le], habilit(a|e|ar), (vuelve|vuelva|volver) a poner[le]
  on verb resume: reanud(a|e|ar), retom(a|e|ar)
  on remark: (encendid|prendid)(o|a), en marcha
  off verb: apag(a|ue|ar|as)[le|me|lo], desactiv(a|e|ar|as)[le|me|lo], desconect(a|e|ar)
  off remark: apagad(o|a)
  end verb: >-
    quit(a|e|ar|as)[le|me|lo], cort(a|e|ar)[le], (saca|saque|sacar)[lo], (sal|salir),
    deshabilit(a|e|ar), (detén|detener), cancel(a|ar), deja de, para de, sácale
  end: sin, fuera
  up verb: >-
    (sube|suba|subir|subes)[le|me|lo], aument(a|e|ar)[le|me], increment(a|e|ar), subí
  up: arriba, [le] falta, [tiene] poc(o|a)
  down verb: >-
    (baja|baje|bajar|bajas)[le|me|lo], (reduce|reduzca|reducir)[le],
    (disminuye|disminuya|disminuir)[le], decrement(a|e|ar)
  down: abajo, más baja
  up adjective: alta
  more: más
  less: menos, no tan, no tanto
  little: >-
    un (poco|poquito|pelín|punto|toque|poquitín), ligeramente, algo, tantito,
    otro (poco|poquito)
  much: much(o|a), bastante, muchísimo, muy, un montón
  fully: >-
    a tope, del todo, totalmente, completamente, por completo, posible,
    todo lo que (puedas|se pueda)

  light: brillo, luminosidad, intensidad, claridad
  light device: luz, iluminación
  light backlight: retroiluminación, (luz|iluminación) (de fondo|trasera), backlight
  light up verb: (aclar|ilumin)(a|e|ar)[me|lo], brille, dale brillo, alumbr(a|ar)
  light up adjective: brillante, clar(o|a), luminos(o|a)
  light up remark: brilla
  light down verb: (oscurece|oscurezca|oscurecer)[me|lo], quit(a|ar)[le] brillo
  light down adjective: oscur(o|a), tenue
  light down complaint: >-
    brilla (mucho|demasiado), (deslumbra|deslumbre|encandila)[nte], cegador[a],
    [tiene] demasiado brillo
  maybe_light down verb: atenu(a|e|ar)[me|lo], suaviz(a|ar)
  maybe_light up adjective: intens(o|a)
  sound: volumen, sonido, audio, voz, suene, oiga, ruido
  sound remark: suena, oye más
  sound device: altavoz, altavoces, bocina[s], parlante[s], música
  maybe_sound up adjective: alto, fuerte
  maybe_sound down adjective: bajo, bajito, flojo, suave, despacio
  sound on: (pon|poner)[le] [el] sonido, (desilencia|desilenciar|desmutea|desmutear)
  sound up: dale volumen
  sound down: quit(a|ar)[le] volumen
  mute verb: silenci(a|e|ar|as)[me|lo], mutea[r], enmudece[r], call(a|ar)
  mute: silencio, mute
  mute remark: silenciado, mud(o|a)
  standby: espera, reposo, stand by, suspensión
  standby verb: (suspende|suspenda|suspender), (duerme|dormir)
  wake verb: (despierta|despierte|despertar|despiertas)[me|lo]

  input: entrada [de vídeo], fuente, puerto
  show verb: (muestra|muestre|mostrar|muestras)[me], enseña[r][me], ver, visualiz(a|ar)
  show remark: mostrando, ve, viendo, sale
  ask picture: qué hay [puesto] en, resolución
  signal: señal [de vídeo|de entrada]
  scaling: escalado, escala, escalar, formato, relación de aspecto, aspecto, proporción
  preset: >-
    preajuste, preset, perfil, ajuste (predefinido|guardado|preestablecido), ajustes,
    configuración
  preset verb: apli(ca|que|car)[le], carg(a|ue|ar)
  night_vision: visión (nocturna|de noche), modo (noche|nocturno|rojo)
  night_vision device: luz roja, rojo $, (el|en) rojo
  night_vision end day: (modo|visión) (día|de día|diurn(o|a))
  night_vision end normal: normal[idad], colores normales
  automatic_dimming: >-
    (atenuación|atenuado|brillo|regulación|oscurecimiento|luminosidad) (automátic(o|a)|auto|adaptativo),
    (ajuste|regulación|control) automátic(o|a) (de|del) brillo, auto (atenuación|brillo)
  automatic: automátic(o|a), automáticamente, auto
  automatic end: manual

  screen: pantalla, monitor, display
  screens: pantallas, monitores, displays, a las pantallas
  all: todas, todos, ambas, ambos, los dos, las dos
  and: y

levels:
  100: max, máxim(o|a), tope
  1: min, mínim(o|a)

fractions:
  75: tres cuartos
  50: mitad, medi(o|a)
  33.3: "[un] tercio"
  25: "[un] cuarto de, un cuarto, [una] cuarta parte"
  10: "[una] décima parte"

factors:
  2: doble, duplic(a|ar)
  3: triple, triplic(a|ar)

numbers:
  100: cien

input_number: número|entrada|puerto
ordinals: ["primer[o|a]", "segund(o|a)", "tercer[o|a]"]
inputs:
  composite: compuesto, composite, vídeo compuesto
  component: componente[s], component
  hd_component: HD (componente[s]|component), componente[s] HD
  vga: VGA, uve ge a

scaling_modes:
  one_to_one: >-
    1 [a|por] 1, tamaño (real|original|nativo), resolución nativa, píxel a píxel
  fill_screen: >-
    (pantalla|imagen) (completa|entera),
    (llena|llenar|rellena|rellenar) [toda] [la] pantalla, estirad(o|a), estir(a|ar)
  fill_aspect: >-
    (mantén|mantener|mantenga|manteniendo|conserva|conservar|respeta|respetar) [la|el|las] (relación de aspecto|proporción|proporciones|aspecto) [original],
    (relación de aspecto|proporción|aspecto|formato) original, proporcional
  mode_3: modo 3
  "4_3": 4 [a|por|x] 3, (4|cuatro) tercios
  "16_9": 16 [a|por|x] 9, (16|dieciséis) novenos, [pantalla] panorámic(o|a)
  "16_10": 16 [a|por|x] 10, (16|dieciséis) décimos
  "2_35_1": (2.35|2 [coma] 35) [a|por] 1, cinemascope
  "2_1": 2 [a|por] 1

answers:
  level: "{name} está al {level} por ciento de brillo."
  last_level: "El último ajuste de {name} fue del {level} por ciento de brillo."
  unknown_level: "No sé qué brillo tiene {name}. Dime un nivel, por ejemplo 30 por ciento."
  darkest: "{name} ya está al mínimo de brillo."
  brightest: "{name} ya está al máximo de brillo."
  backlight_off: "La retroiluminación de {name} está apagada."
  volume: "El volumen de {name} está al {level} por ciento."
  muted: "{name} está en silencio."
  unmuted: "El sonido de {name} está activado."
  "on": "{name} está encendido."
  "off": "{name} está apagado."
  chosen: "{name} está en {choice}."
  matches_none: "{name} no coincide con ningún preajuste."
  showing: "{name} muestra {choice}."
  showing_at: "{name} muestra {choice} a {width} por {height}."
  no_signal: "{name} no tiene señal."
  night_vision_on: "La visión nocturna de {name} está activada."
  night_vision_off: "La visión nocturna de {name} está desactivada."
  automatic_dimming_on: "La atenuación automática de {name} está activada."
  automatic_dimming_off: "La atenuación automática de {name} está desactivada."
  on_waking: "Está en espera, así que se aplicará cuando despierte."
  cannot_tell: "{name} no puede decirlo."
  away: "{name} no responde."
  not_taken: "{name} no ha aceptado la orden."
  partly: "{name} solo ha aceptado parte de esos ajustes."
  lacks: "{name} no tiene esa función."
  no_input: "{name} no tiene ninguna entrada llamada {choice}."
  no_scaling: "{name} no tiene ningún modo de escalado llamado {choice}."
  no_preset: "{name} no tiene ningún preajuste llamado {choice}."
  out_of_range: "Un nivel va de 0 a 100 por ciento."
  forbidden: "No tienes permiso para {name}."
  which: "Hay varios: {name}. ¿A cuál te refieres?"
  elsewhere: "Ningún monitor escucha en esta sala. Puedes nombrar otro: {name}."
  unclear: "Lo siento, no lo he entendido y no he cambiado nada."
  question: "No puedo responder a eso, y no he cambiado nada."
  later: "No puedo hacerlo más tarde, así que no he cambiado nada. Dímelo cuando llegue el momento."
  input_or_level: "¿Te refieres a la entrada {level} o al {level} por ciento de brillo?"
  preset_or_level: "¿Te refieres al preajuste {level} o al {level} por ciento de brillo?"
  light_or_sound: "¿Te refieres al brillo o al volumen?"
  already_below: "{name} ya está por debajo, así que no he cambiado nada."
  already_above: "{name} ya está por encima, así que no he cambiado nada."
  "yes": "Sí."
  "no": "No."
  reason: "Motivo: {reason}."
  ends: "Termina: {ends}."
  resumed: "{name} vuelve a la atenuación automática."
  fault: "Lo siento, algo ha salido mal."
