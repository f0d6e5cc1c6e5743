package correlated

// Leaders keeps the Most strongest of some items, strongest first, and of equal ones the earlier first.
type Leaders[T any] struct {
	Most int
	List []Leader[T]
}

// Leader is an item with its strength, such as the absolute value of a correlation.
type Leader[T any] struct {
	Item     T
	Strength float64
}

// Admits reports whether an item of this strength would join the list.
func (l *Leaders[T]) Admits(strength float64) bool {
	return len(l.List) < l.Most || l.List[l.Most-1].Strength < strength
}

// Add enters an item that the list Admits, and drops the weakest if the list was full.
func (l *Leaders[T]) Add(item T, strength float64) {
	if len(l.List) < l.Most {
		l.List = append(l.List, Leader[T]{})
	}
	i := len(l.List) - 1
	for ; i > 0 && l.List[i-1].Strength < strength; i-- {
		l.List[i] = l.List[i-1]
	}
	l.List[i] = Leader[T]{item, strength}
}
