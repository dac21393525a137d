"""A guess at the legacy code page of text that is not Unicode.

A statistical detector needs more text than a few names: given little, it turns Genève into Genčve. So the text
is decoded with each common Latin code page, and the page wins whose words best fit the alphabet of one of its
languages. Only if none fits does a detector choose among the pages of other scripts, such as Cyrillic.
"""

import codecs
import re

_ALPHABETS = {
    "cp1252": "àâæçéèêëîïôœùûüÿ äöüßé áéíñóúü áâãàçéêíóôõúü àèéìíòóùú åæøäöé áðéíóúýþæö äöåšž àçéèíïòóúü",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "çğıİöşüâî",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
}
_WESTERN_TOO = ("mac-roman", "cp850")
"""Old Macs and DOS. Excel still offers both for CSV."""
_OTHER_SCRIPTS = "cp1251 koi8_r cp866 cp1253 cp1255 cp1256 cp874 cp932 euc_jp gb18030 big5 cp949"
_WORD = re.compile(r"[^\0-@\[-`{-\x7f]++")
_INSIDE_WORDS = re.compile(r"(?<=[A-Za-z])[’´–—·×\u00ad]|\u00a0")
_BEFORE_WORDS, _AFTER_WORDS = "‘’“”„«»–—…•·°€£¥¢§±×÷¿¡µ©½¼¾", "‘’“”«»–—…•·°ºª®©™€²³"
_SAMPLE = 2**16


def guess_code_page(data: bytes) -> str:
    """The most plausible code page, which is 1252 unless that spells something odd.

    >>> guess_code_page("Genève".encode("cp1252")), guess_code_page("Wrocław".encode("cp1250"))
    ('cp1252', 'cp1250')
    """
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 30, 0) if first else 0
    # Only words with a byte beyond ASCII tell pages apart. In Asian pages, a character's second byte may be in ASCII.
    words = [word for word in re.findall(rb"[@-\xff]++", data[start : start + _SAMPLE]) if not word.isascii()]
    sample = b" ".join(words[:-1] if len(words) > 100 else words)
    alphabets = _ALPHABETS | dict.fromkeys(_WESTERN_TOO, _ALPHABETS["cp1252"])
    oddness = {page: _oddness(sample, page, alphabets[page]) for page in alphabets if _fits(data, page)}
    best = min(oddness, key=lambda page: oddness[page] + 0.1 * (page != "cp1252"))
    n_high = sum(byte > 127 for byte in sample)
    if oddness[best] > 0.2 and n_high >= max(4, len(sample) / 3):
        return _other_script(data, sample) or best
    return best


def _fits(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeError:
        return False
    return True


def _oddness(sample: bytes, page: str, alphabets: str) -> float:
    """The share of the words beyond ASCII that no language of this page would spell so."""
    languages = [set(letters + letters.upper()) for letters in alphabets.split()]

    def is_odd(word: str) -> bool:
        if len(word) > 2 and not re.search("[A-Za-z]", word):
            return True
        word = word.lstrip(_BEFORE_WORDS).rstrip(_AFTER_WORDS)
        special = [letter for letter in word if not letter.isascii()]
        if any(letter.isupper() and not letter.isascii() for letter in word[1:]) and not word.isupper():
            return True
        return len(special) == len(word) > 1 or not any(letters.issuperset(special) for letters in languages)

    words = set(_WORD.findall(_INSIDE_WORDS.sub(" ", sample.decode(page))))
    words = {word for word in words if not word.isascii()}
    return sum(map(is_odd, words)) / max(len(words), 1)


def _other_script(data: bytes, sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    enough = (sample + b" ") * (1 + 200 // len(sample))
    for match in from_bytes(enough, cp_isolation=_OTHER_SCRIPTS.split(), preemptive_behaviour=False):
        # In cp932 any byte from A1 to DF is a half-width kana. Hardly anyone writes those, so they mark a wrong guess.
        if _fits(data, match.encoding) and not re.search("[\uff61-\uff9f]", str(match)):
            return codecs.lookup(match.encoding).name
    is_paired = not re.search(rb"[\x80-\xff]", re.sub(rb"[\xa1-\xfe]{2}", b"", sample))
    return "gb18030" if is_paired and _fits(data, "gb18030") else None
