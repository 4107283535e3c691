"""From the text of a sentence to its meaning. `sentence` calls the others.

phrases        cuts the words into the phrases of a language and the home's names
grammar        finds what those ask for together
builtin        does both for Assist's own sentences, in all of its languages
meaning        finds the monitors that are meant
remarks        tells a request from a remark
other_devices  leaves a sentence to another device that it may be for
guesses        refuses a sentence that Assist would get wrong
"""
