"""Short labels for a question and its items, from the labels of its variables."""

import re
from collections import Counter
from collections.abc import Sequence

from ...tables.repeats import distinct
from ..answers import Answers
from ..stems import shared_start
from ..ticks import own_texts, ticks_of

_LONGEST_ITEM = 100
_LONG_ITEM = 50  # beyond which an item does without its asides
_NUMBER = re.compile(
    r"\[?(?P<letters>[A-Za-z]{1,5}[._ ]?[A-Z]?)?(?P<digits>\d{1,3})(?:[A-Za-z]{0,2}\d*)(?:[._-]\w{1,4})*?"
    r"(?P<end>[.:)\]]+(?:\s*[-–]\s|\s+|-?(?=[^\W\d]|[¿¡]))|\s[-–]\s(?!\d)|\s+)"
)
_FORM = re.compile(r"^F\d\.\s+(?=\S)")  # of a split questionnaire, as in "Q44.F2. "
_LISTED = re.compile(r"\d{1,3}[、．]\s*(?=\D)")  # a number in a script without spaces
# Where a question's stem may end, or start again after the item.
BREAK = re.compile(
    r"(?:[?？：]|:(?!\d|//)|…)[\s\-–—:/]*\[?|\s[-–—/|]+\s\[?|\.?\s?\[|\]\s*|\s(?=¿)"
    r"|(?<!\.\w)(?<!\b[A-Z][a-z])\.\s+(?:[-–—/]\s)?|(?<=\))\s(?![-–—/|\[])|(?<=.{15})/(?=\S)"
)
# A hyphen that ends a stem, as in "Do you own-Car", but not in "Coca-Cola" or "sub-Saharan".
TIGHT_HYPHEN = re.compile(
    r"( (?!(?:non|anti|pro|pre|post|mid|sub|neo|inter|trans|ex|al)-)[a-z]{2,})-(?=[A-Z])"
)
_PATH_BREAK = re.compile(r"/|\.|_+")
_ASIDE = re.compile(r"\s*(?:\([^()]*\)|\[[^\[\]]*\])")
_MARKUP = re.compile(r"</?[a-zA-Z][^<>]*>|&nbsp;| - Selected Choice")
_PIPED = re.compile(
    r"\$\{[^{}]*\}|\[(?:pipe:|QID\d)[^\[\]]*\]|\{\{[^{}]*\}\}|\{\d\}"
)  # filled in for each respondent
_END_OF_STEM = re.compile(r"(?<=[?？:：。…])\s*[-–—/]+\s*(?=\S)|(?<=[?…])\s+(?=\w)")
_CODE = re.compile(r"\[?([\w.-]+?)(?:[.:)\]]+\s+|\s[-–]\s)(?=\S)")
_LINKS = {"at", "in", "of", "for", "from", "on", "de", "del", "en", "em", "di", "chez", "bei", "von"}
_SIGNS = " -–—:：/|_,;"


def without_number(text: str, name: str = "") -> str:
    """Return a label without the question's number or the variable's name in front."""
    text = " ".join(_MARKUP.sub(" ", text).split()).replace("...", "…")
    if (code := _CODE.match(text)) and _is_like_name(code[1], name):
        text = text[code.end() :]
    start = text.removeprefix("[")
    if name and start.casefold().startswith(name.casefold()):
        end = r"[\]\s.:)-]+" if re.search(r"[\d_]", name) else r"[\].:)]+\s"
        if signs := re.match(rf"{end}(?=\S)", start[len(name) :]):
            text = start[len(name) + signs.end() :]
    if listed := _LISTED.match(text):
        return text[listed.end() :]
    found = _NUMBER.match(text)
    if not found or found.end() == len(text):
        return text
    letters = found["letters"] or ""
    is_word = len(letters) > 2 and (letters.endswith(" ") or letters[-2:].islower())  # as in "Shop 7"
    is_own = bool(letters) and found["digits"].lstrip("0") in re.findall(r"[1-9]\d*", name)[:1]
    is_marked = bool(found["end"].strip()) or bool(letters and {".", "_"} & set(found[0])) or letters == "Q"
    if is_word or not (is_marked or is_own):
        return text
    return _FORM.sub("", text[found.end() :])


def _is_like_name(code: str, name: str) -> bool:
    """Whether a code in capitals starts a name, as "TRUST-A" does TRUST_A_W2."""
    letters, own = (re.sub(r"[\W_]", "", text).casefold() for text in (code, name))
    return code.isupper() and own.startswith(letters) and 2 * len(letters) > len(own)


def wording(variable: Answers) -> str:
    """Return what a variable's label says, or else its name."""
    if variable.caption:
        return without_number(variable.caption, variable.name)
    name = re.sub(r" \(\d+\)$", "", variable.name)  # the reader numbers the names that come again
    return without_number(name) if is_sentence(name) else name


def is_sentence(name: str) -> bool:
    """Whether a variable's name is its wording, and no code."""
    return " " in name or bool(_LISTED.match(name))


def breaks(text: str) -> list[re.Match[str]]:
    """Return the places where punctuation parts a label, or a name such as "income/wages"."""
    pattern = BREAK if " " in text or not text.isascii() else _PATH_BREAK
    end = len(text.rstrip("?.… "))
    marked = TIGHT_HYPHEN.sub(r"\1:", text)  # of the same length
    found = [one for one in pattern.finditer(marked) if one.start() > 0 and one.end() < end]
    if not found and "/" in text:
        found = list(re.finditer(r"(?<=\S)/(?=\S)", text))
    return [one for one in found if text.count("(", 0, one.end()) <= text.count(")", 0, one.end())]


def stem_and_items(variables: Sequence[Answers]) -> tuple[str, list[str]]:
    """Return the words that the variables share, or "" without any, and a distinct label for each."""
    texts = [wording(variable) for variable in variables]
    captions = {text for text, variable in zip(texts, variables, strict=True) if variable.caption}
    longest = max(captions, key=len, default="")
    is_cut_short = all(longest.startswith(text) and len(text) > 60 for text in captions)  # as Stata does
    is_labelled_once = bool(variables[0].caption) and (len(captions) == 1 or is_cut_short)
    if len(variables) == 1:
        return question_label(texts[0]), [shortened(question_label(texts[0]))]
    if is_labelled_once:
        names = [variable.name for variable in variables]
        return question_label(longest), distinct(_own_texts(variables) or names)
    stem, items = split_stem(texts)
    if not stem:
        stem, items = _stem_of_first(items)
    if not captions and (not stem or items == texts):
        items = _own_texts(variables) or items
    return question_label(stem), tidy_items(items)


def _stem_of_first(texts: list[str]) -> tuple[str, list[str]]:
    """Take off a question that is written out only before its first item."""
    ends = list(_END_OF_STEM.finditer(texts[0]))
    if not ends or any(map(_END_OF_STEM.search, texts[1:])):
        return "", texts
    return texts[0][: ends[-1].start()], [texts[0][ends[-1].end() :], *texts[1:]]


def _own_texts(variables: Sequence[Answers]) -> list[str] | None:
    return own_texts(variables) if all(ticks_of(one) is not None for one in variables) else None


def split_stem(texts: Sequence[str]) -> tuple[str, list[str]]:
    """Take from some texts the start and the end that they share."""
    start, rests = _marked_start(texts)
    end, rests = _marked_end(rests)
    if re.search(r"\w-$", start) and not end and all(rest.endswith("?") for rest in rests):
        end, rests = "…?", [rest.rstrip("? ") or rest for rest in rests]
    if not (start or end) or max(map(len, rests)) > _LONG_ITEM:
        first, last, rests = _shared_words(rests)
        start += first
        if last:
            end = f"…{'' if last == '?' else ' '}{last} {end}"
    if any(not re.search(r"[^\W\d_]{2}|[^\x00-\x7f]", rest) for rest in rests) and " " not in texts[0]:
        return start.strip(_SIGNS + "."), list(texts)  # the "1" of Q5_1 is no label
    return f"{start.strip(_SIGNS + '[')} {end.strip(_SIGNS + ']')}".strip(), rests


def _marked_start(texts: Sequence[str]) -> tuple[str, list[str]]:
    """Take off the longest start that ends in punctuation, even if a few texts spell it differently."""
    starts = [[text[: found.end()] for found in breaks(text)] for text in texts]
    uses = Counter(start for own in starts for start in own)
    stem = max((start for start, n in uses.items() if n == len(texts)), key=len, default="")
    usual = max((start for start, n in uses.items() if n > max(len(texts) / 2, 1)), key=len, default="")
    if len(usual) - len(stem) > _LONG_ITEM / 2:
        stem = usual

    def rest(text: str, own: list[str]) -> str:
        if text.startswith(stem):
            return text[len(stem) :]
        alike = [start for start in own if 2 * len(start) > len(stem) or start[:10] == stem[:10]]
        return text[len(min(alike, key=lambda start: abs(len(start) - len(stem)), default="")) :]

    return stem, [rest(text, own) for text, own in zip(texts, starts, strict=True)]


def _marked_end(texts: Sequence[str]) -> tuple[str, list[str]]:
    """Take off the longest end that starts with punctuation, even if the file has cut it short in places."""
    for found in breaks(texts[0]):
        end = texts[0][found.start() :]
        if all(text.endswith(end) and text != end for text in texts):
            return texts[0][found.end() :], [text.removesuffix(end) for text in texts]
        parts = [text.partition(end[:_LONG_ITEM]) for text in texts]
        longest = max((start + rest for _, start, rest in parts), key=len)
        if len(end) > _LONG_ITEM and all(
            own and start and longest.startswith(start + rest) for own, start, rest in parts
        ):
            return longest[len(found[0]) :], [own for own, _, _ in parts]
    return "", list(texts)


def _shared_words(texts: Sequence[str]) -> tuple[str, str, list[str]]:
    """Take off the words that all texts start and end with, if they are too many to be chance."""
    words = [text.split() for text in texts]
    first = shared_start([own[:-1] for own in words])
    is_enough = len(first) > 2 or (len(texts) > 2 and len("".join(first)) > 4)
    if not is_enough or any(own[len(first)][0].isdigit() and len(own) < len(first) + 2 for own in words):
        first = []
    words = [own[len(first) :] for own in words]
    if first and 2 * sum(text.endswith("?") for text in texts) > len(texts):
        return " ".join(first), *_end_of_question(words)
    last = shared_start([own[:0:-1] for own in words])[::-1]
    if len(last) < 3:
        last = []
    return " ".join(first), " ".join(last), [" ".join(own[: len(own) - len(last)]) for own in words]


def _end_of_question(rests: Sequence[list[str]]) -> tuple[str, list[str]]:
    """Part items from what follows them in a question, as "at our shop?" does."""
    words = [" ".join(own).rstrip("? ").split() or own for own in rests]
    last = shared_start([own[:0:-1] for own in words])[::-1]
    if len(words) < 3 and len(last) < 2:
        last = []
    words = [own[: len(own) - len(last)] for own in words]
    linked = [own for own in words if last and len(own) > 1 and own[-1] in _LINKS]
    if 2 * len(linked) > len(words):
        last.insert(0, Counter(own[-1] for own in linked).most_common(1)[0][0])
        words = [own[:-1] if own in linked else own for own in words]
    return " ".join(last) + "?", [" ".join(own) for own in words]


def question_label(stem: str) -> str:
    """Return a stem without the instructions in it, and without those that follow the question."""
    stem = re.sub(r"^(?:[A-Z]\d{1,3}(?:_\d+)?|\d{1,3})[.)]\s+(?=\D)", "", _PIPED.sub("…", stem))
    stem = re.sub(r"…?\s*\[[^\[\]a-z]{4,}\](?=[,\s]+[a-z])", " …", stem)
    stem = _without_instructions(re.sub(r"^(\w+)\]", r"\1", stem))
    asked, mark, after = stem.rpartition("?")
    if len(asked.split()) > 2 and not after.strip().startswith(("-", "/")):
        stem = asked + mark
    stem = _balanced(stem.strip(_SIGNS))
    return stem if " " in stem else stem.rstrip(".")


def _without_instructions(text: str) -> str:
    """Drop what stands in brackets and capitals, as "[READ OUT]" does, but not an acronym."""

    def kept(aside: re.Match[str]) -> str:
        is_instruction = aside[0].isupper() and ("[" in aside[0] or len(aside[0].split()) > 1)
        return "" if is_instruction else aside[0]

    return text if text.isupper() else _ASIDE.sub(kept, text).strip() or text


def _balanced(text: str) -> str:
    """Drop a bracket whose partner went with the stem."""
    for opening, closing in ("[]", "()"):
        if text.count(opening) < text.count(closing) and text.rstrip(".").endswith(closing):
            text = text.rstrip(".")[:-1]
        elif text.count(opening) > text.count(closing):
            text = text.removeprefix(opening).removesuffix(opening)
    return text.strip()


def tidy_items(items: Sequence[str]) -> list[str]:
    """Make labels short and clean, by each step that leaves them as distinct as they were."""
    labels = list(items)
    for step in (_bare, _without_instructions, _last_part, _without_asides, _bare, shortened):
        shorter = [step(label) or label for label in labels]
        if len(set(shorter)) == len(set(labels)):
            labels = shorter
    return distinct(labels)


def _bare(text: str) -> str:
    text = "Own answer" if _PIPED.fullmatch(text) else _PIPED.sub("…", text)
    text = re.sub(r"^(?!\.[A-Z]{3})[.… ]+", "", _balanced(text.strip(_SIGNS)))  # ".NET" keeps its point
    if re.fullmatch(r"\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\)", text):
        text = text[1:-1].strip()
    text = re.sub(r"^(?:\d{1,2}|[a-z])[.)]\s+", "", text)
    return text if " " in text or re.search(r"\d", text) else text.replace("_", " ")


def _last_part(text: str) -> str:
    """Return the item at the end of a long label whose stem the other items do not share."""
    parts = re.split(r"\s[-–—/|]\s|[?:…]\s+(?=\w)", text)
    return parts[-1] if len(text) > _LONGEST_ITEM and 2 * len(parts[-1]) < len(text) else text


def _without_asides(text: str) -> str:
    return _ASIDE.sub("", text) if len(text) > _LONG_ITEM else text


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_ITEM else text[: _LONGEST_ITEM - 1].rsplit(" ", 1)[0] + "…"
