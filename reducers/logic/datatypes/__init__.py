"""The OWL 2 datatype map: what literals and data ranges denote."""

from reducers.logic.datatypes.datatype_map import DatatypeMap
from reducers.logic.datatypes.lexical import literal_of, value_of
from reducers.logic.datatypes.validation import datatype_warnings
from reducers.logic.datatypes.values import Value

__all__ = ["DatatypeMap", "Value", "datatype_warnings", "literal_of", "value_of"]
