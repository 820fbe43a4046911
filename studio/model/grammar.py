"""Everything in a workspace that describes the language, except the stems."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from studio.model.errors import InputError
from studio.model.graph import Graph, GraphRef
from studio.model.letters import Alphabet
from studio.model.rows import Feature, Priority, Symbol, Tag, TagMapping

# The setting that, with the value "loose", makes syllable boundaries optional in graphs.
BOUNDARIES = "boundaries"


@dataclass(frozen=True)
class Grammar:
    """A snapshot, safe to hand to another thread. Files that could not be read are `damaged`."""

    graphs: Mapping[GraphRef, Graph] = field(default_factory=dict)
    damaged: Mapping[GraphRef, InputError] = field(default_factory=dict)
    symbols: Mapping[str, Symbol] = field(default_factory=dict)
    tags: Mapping[str, Tag] = field(default_factory=dict)
    features: Mapping[str, Feature] = field(default_factory=dict)
    mappings: tuple[TagMapping, ...] = ()
    priorities: tuple[Priority, ...] = ()
    pins: frozenset[str] = frozenset()
    alphabet: Alphabet = field(default_factory=Alphabet)

    @property
    def hidden(self) -> frozenset[str]:
        """The features that serve conditions only."""
        return frozenset(feature.name for feature in self.features.values() if feature.hidden)
