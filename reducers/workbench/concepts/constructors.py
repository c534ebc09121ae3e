"""Short names for the constructors of ALC, for code that states its laws."""

from reducers.logic import owl

And = owl.ObjectIntersectionOf
Or = owl.ObjectUnionOf
Not = owl.ObjectComplementOf
Some = owl.ObjectSomeValuesFrom
Only = owl.ObjectAllValuesFrom
