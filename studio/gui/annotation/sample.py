"""The sentence that a workspace shows until the user has typed one."""

from studio.model.letters import jamo_of
from studio.model.rows import Setting, TestWord
from studio.store.workspace import Store

_KOREAN = "나는 학교에 갔다."
_WORDS = 6


def sample_text(store: Store) -> str:
    """The setting `sample` if there is one, so that a workspace can bring its own."""
    for setting in store.rows(Setting):
        if setting.name == "sample":
            return setting.value
    stems = filter(None, map(store.stem, range(1, _WORDS + 1)))
    words = [row.word for row in store.rows(TestWord) if row.wanted] or [s.base for s in stems]
    in_hangul = any(jamo_of(character) for word in words for character in word)
    return _KOREAN if in_hangul else " ".join(list(dict.fromkeys(words))[:_WORDS])
