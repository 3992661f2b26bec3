from pathlib import Path

TALK = """# A comment that has to stay.
title = "A talk"

[[page]]
title = "The frame"
source = "textbook"
say = "Six users send twice."
notes = "SECRET one"

[[page]]
title = "Peeling"
ask = "Who is first?"
say = "Watch."
steps = [1, 2]
notes = "SECRET two"

[[page]]
title = "The curves"
source = "paper-delta3"
runs = 20
loads = "0.1:1:0.1"
say = "They peak."
"""
CLICKS = 5


def talk(text=TALK, name="talk.toml"):
    Path(name).write_text(text, "utf-8")
    return name
