"""Two tiny model-labelled corpora, one in each tagset."""

SEJONG = """
나는=나+는/NP+JX 새=새/MM 학교에=학교+에/NNG+JKB 갔다=가+았+다/VV+EP+EF .=./SF
친구가=친구+가/NNG+JKS 사과를=사과+를/NNG+JKO 먹었다=먹+었+다/VV+EP+EF .=./SF
학생이=학생+이/NNG+JKS 영어를=영어+를/NNG+JKO 공부했다=공부+하+았+다/NNG+XSV+EP+EF .=./SF
그=그/MM 사람은=사람+은/NNG+JX 없이=없+이/VA+EC 산다=살+ㄴ다/VV+EF .=./SF
"""
KAIST = """
동생이=동생+이/ncn+jcs 편지를=편지+를/ncn+jco 읽었다=읽+었+다/pvg+ep+ef .=./sf
난=나+ㄴ/npp+jxt 서울에=서울+에/nq+jca 갔다=가+ㅆ+다/pvg+ep+ef .=./sf
돈=돈/ncn 없이=없+이/paa+ecs 산다=살+ㄴ다/pvg+ef .=./sf
"""


def corpus(path, text, times=1):
    """A sentence a line, and `form=lemma/tags` a word."""
    lines = []
    for sentence in text.strip().splitlines() * times:
        words = sentence.split()
        for number, word in enumerate(words, 1):
            form, lemma, tags = word.replace("=", "/").split("/")
            notes = "SpaceAfter=No" if number == len(words) - 1 else "_"
            lines.append("\t".join([str(number), form, lemma, "_", tags, *"____", notes]))
        lines.append("")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def both(folder):
    return [corpus(folder / "sejong.conllu", SEJONG, 5), corpus(folder / "kaist.conllu", KAIST, 5)]
