"""Answers that say nothing of the question: "don't know", "can't rate", "none of these" and their kin.

They are more than the `unscaled` answers, which decide the order of a table and so cannot change.
"""

import re
import unicodedata

from .unscaled import is_unscaled_word

# In lower case and without accents or apostrophes. A bare "none" or "never" is a real answer.
_PHRASES = r"""
(?:i )?(?:dont|do not|cant|can ?not|couldnt|unable to) (?:know|say|rate|judge|answer|decide|assess|choose|recall|remember)(?: enough.*| (?:it|them|this|yet))?
(?:i )?(?:have )?(?:never|not|havent|hadnt) heard(?: (?:of|about)(?: \w+){0,3}| enough.*)?
(?:i )?(?:did not|didnt|dont|do not) understand(?: the)?(?: question)?|(?:hard|difficult) to (?:say|answer)
none of (?:these|those|them|the above|the (?:listed|following|options))(?: \w+){0,2}
no (?:further|other|more|second|third) (?:reply|replies|answers?|responses?|mentions?)|no (?:data|idea|comment)
(?:question )?not (?:asked|shown|displayed|ascertained|reported|recorded)(?: .*)?|not familiar(?: enough| with .*)?
(?:legal|legitimate|valid|logical|appropriate) skip|break ?-?off|(?:interviewer|routing|skip) error|not in universe
(?:system |user )?missing(?: data| values?)?|item non ?response|non ?response|web blank|skipped on web|dk ?(?:ref|na|rf)|iap
(?:refused?|declined?)(?: to (?:answer|say|state))?|dont want to (?:say|answer)|dk|ref|rf
aucune? de (?:ces \w+|ceux-ci|celles-ci)|(?:nen ai |nen a )?jamais entendu parler|ne (?:connai[st]|sai[st]|repond) pas
non[ -]reponse|(?:je )?(?:prefere ne pas|ne souhaite pas|refus de) repondre|pas de reponse|non posee?|nspp
keine?[rs]? (?:davon|der genannten|von diesen)|nichts davon|(?:noch )?nie (?:davon )?gehort|kenne ich nicht
kann ich nicht (?:sagen|beurteilen)|nicht (?:erhoben|gefragt)|(?:antwort|angabe) verweigert|weiss nicht
ningun[oa]? de (?:est[oa]s|ell[oa]s|l[oa]s anteriores)|no (?:l[oa] )?conoce(?: a la persona)?|no (?:lo )?se|no sabe
no (?:contesta|responde|recuerda|preguntad[oa])|prefiero no (?:\w+)|sin (?:respuesta|opinion|informacion)|n\. ?[sc]|ns ?/ ?n[cpr]
nessun[oa] di quest[ie]|mai sentit[oa](?: nominare| parlare)?|preferisco non rispondere|non (?:saprei|ricordo|indica)
nenhuma? d(?:est[ea]s|ess[ea]s|[oa]s anteriores)|nunca ouvi[u]? falar|nao (?:conhece|conheco|sabe|sei|respondeu)|recusa
prefiro nao \w+|geen van (?:deze|bovenstaande)|nooit van gehoord|ingen a[vf] (?:disse|dessa)|zadne z powyzszych
bilmiyorum|fikri(?:m)? yok|cevap yok|tidak (?:tahu|menjawab)|nem tudja|nu stiu
ничего из перечисленного|отказ(?: от ответа)?|не слышала?|لا اعرف|رفض الاجابة
以上都不是|跳过|以上皆非|拒绝回答|不清楚|没听说过|この中にはない|あてはまるものはない|答えたくない|잘 ?모름|(?:잘 )?모르겠다|응답 ?거절|모름|무응답
"""  # noqa: E501


def _folded(text: str) -> str:
    """Without case, apostrophes, or the accents of Latin letters."""
    apart = unicodedata.normalize("NFD", text.casefold())
    return unicodedata.normalize("NFC", re.sub(r"(?<=[a-z])[\u0300-\u036f]+|['’`´]", "", apart))


_PHRASE = re.compile("|".join(_PHRASES.strip().splitlines()))
_CODE = re.compile(r"^[(\[]?-?\d+(?:\.0)?[)\]]?\s*[.:=)-]?\s*(?=\D)")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\bvol\b\.?:?|\bdo not read\b:?", re.IGNORECASE)
_MARKED = re.compile(r"\((?:n/a|not applicable)\)$", re.IGNORECASE)  # as in "Unfamiliar (N/A)"
_OR = re.compile(r"\s*[/,;]\s*|\s+(?:or|ou|oder|o|[-–])\s+")
_MAY_BE_REAL = re.compile(r"n[acrs]|ref|dk|unknown", re.IGNORECASE)  # North Carolina, Namibia, Denmark


def _is_phrase(text: str) -> bool:
    text = text.strip(" .!*:-_")
    return is_unscaled_word(text) or bool(_PHRASE.fullmatch(_folded(text)))


def _is_non_answer(label: str) -> bool:
    if _MARKED.search(label):
        return True
    uncoded = _CODE.sub("", label)
    text = _ASIDE.sub(" ", uncoded).strip() or uncoded.strip("()[]")
    return _is_phrase(text) or all(map(_is_phrase, _OR.split(text)))


def non_answers(labels: list[str]) -> list[str]:
    """Return those of a variable's labels that are no answer to its question."""
    are_initials = sum(len(label) <= 3 and label.isalpha() and label.isupper() for label in labels) > 3
    return [
        label
        for label in labels
        if len(label) < 120 and _is_non_answer(label) and not (are_initials and _MAY_BE_REAL.fullmatch(label))
    ]
