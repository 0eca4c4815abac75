"""Home Assistant's matcher as a peer.

    hassil_peer.py INTENTS.json SENTENCES

Prints `[answers, seconds]` as JSON. An answer is `[intent, slots]` or null. The seconds are processor time for matching,
after a first pass in which hassil reads its templates and fills its caches.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

from hassil import Intents, recognize_best

SPEAKERS_AREA = "the speaker's area"


def answer(sentence: str, intents: Intents) -> tuple[str, dict[str, Any]] | None:
    context = {"area": SPEAKERS_AREA}
    result = recognize_best(
        sentence, intents, intent_context=context, best_slot_name="name"
    )
    if result is None:
        return None
    slots = {
        name: entity.value
        for name, entity in result.entities.items()
        if entity.value != SPEAKERS_AREA
    }
    return result.intent.name, slots


def main() -> None:
    source, sentences = (Path(path).read_text("utf-8") for path in sys.argv[1:])
    intents = Intents.from_dict(json.loads(source))
    lines = sentences.splitlines()
    for line in lines:
        answer(line, intents)
    start = time.process_time()
    answers = [answer(line, intents) for line in lines]
    print(json.dumps([answers, time.process_time() - start]))


if __name__ == "__main__":
    main()
