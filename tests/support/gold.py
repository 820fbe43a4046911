"""Tagged corpora written in a few lines."""


def conllu(folder, *rows):
    """One sentence. A row is the form, lemma, tags and perhaps notes, separated by spaces."""
    lines = []
    for number, row in enumerate(rows, 1):
        form, lemma, tags, *notes = row.split()
        lines.append("\t".join([str(number), form, lemma, "_", tags, *"____", *(notes or "_")]))
    path = folder / "gold.conllu"
    path.write_text("\n".join(lines) + "\n\n", encoding="utf-8")
    return path
