// `Cursor<Tree<T>>` compiles only once `Tree<T>` is being instantiated, and not as the first of the two.
template <class Owner> struct Cursor {
    using Step = typename Owner::Step;
    Step at = 0;
    Step next() { return ++at; }
};
template <class Forward> struct Backward {
    typename Forward::Step at = 9;
};
template <class T> struct Tree {
    using Step = T;
    Backward<Cursor<Tree>> last;
    Cursor<Tree> first() const { return {}; }
};
using IntTree = Tree<int>;
