import pytest

from studio.annotate.tokens import TOKEN, is_plain_word, normalise, split_lines, split_sentences


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("컸다.", "컸다 ."),
        ("API를 3개, 1,200.5원!", "API를 3개 , 1,200.5원 !"),
        ("“가자...”고", "“ 가자 ... ” 고"),
        ("가\u00a0나\u3000다\u200b라\ufeff", "가 나 다 라"),
        ("학\u200d교", "학\u200d교"),
        ("좋아👍🏽👨\u200d👩\u200d👧🇰🇷❤️", "좋아 👍🏽 👨\u200d👩\u200d👧 🇰🇷 ❤️"),
        ("\u1112\u119e\u11ab글\u302e", "\u1112\u119e\u11ab글\u302e"),
        ("한ㆍ미_a", "한 ㆍ 미 _ a"),
    ],
)
def test_tokens(text, tokens):
    assert [match[0] for match in TOKEN.finditer(text)] == tokens.split(" ")


def test_the_quick_test_agrees_with_the_tokeniser_on_every_character():
    plain = filter(is_plain_word, map(chr, range(0x20000)))
    assert all(TOKEN.fullmatch(f"{character}a")[1] for character in plain)


def test_words_are_looked_up_composed_and_without_invisible_characters():
    assert normalise("\u1112\u1161\u11a8\u2060교") == "학교"


@pytest.mark.parametrize(
    ("line", "sentences"),
    [
        (" 컸다. 춥니?! “가자.” 끝 ", ["컸다.", "춥니?!", "“가자.”", "끝"]),
        ("J. S. 밀은 2020. 3. 1. 3.5배 컸다.", ["J. S. 밀은 2020. 3. 1. 3.5배 컸다."]),
        ("“가자.”라고 했다.", ["“가자.”라고 했다."]),
        (" \u200b", []),
    ],
)
def test_sentences(line, sentences):
    assert list(split_sentences(line)) == sentences


def test_lines_end_in_any_convention():
    assert split_lines("a\r\nb\rc\n\nd\u2028e\n") == ["a", "b", "c", "", "d\u2028e"]
