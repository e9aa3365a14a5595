// They stand in for those of the runtime's `values/list-iterators.hpp`. A probe that names one has <vector>.
namespace bindline {
inline namespace in_values {
template <class T> struct Unqualified {
    using type = T;
};
template <class T> struct Unqualified<const T> {
    using type = T;
};

template <class T, class Category = ::std::random_access_iterator_tag> struct ListIterator {
    using iterator_category = Category;
    using value_type = typename Unqualified<T>::type;
    using difference_type = long;
    using pointer = T *;
    using reference = T &;

    ~ListIterator();
    T &operator[](long) const;
    T &operator*() const;
    T *operator->() const;
    ListIterator &operator+=(long), &operator-=(long), &operator++(), &operator--();
    ListIterator operator++(int), operator--(int), operator+(long) const, operator-(long) const;
    friend ListIterator operator+(long by, const ListIterator &own) { return own + by; }
    long operator-(const ListIterator &) const;
    bool operator==(const ListIterator &) const, operator!=(const ListIterator &) const;
    bool operator<(const ListIterator &) const, operator>(const ListIterator &) const;
    bool operator<=(const ListIterator &) const, operator>=(const ListIterator &) const;
    void *held[3];
};

template <class T, class Category = ::std::output_iterator_tag> struct ListInserter {
    using iterator_category = Category;
    using container_type = ::std::vector<T>;
    using value_type = void;
    using difference_type = long;
    using pointer = void;
    using reference = void;

    ~ListInserter();
    ListInserter &operator=(T), &operator*(), &operator++();
    ListInserter operator++(int);
    void *held[2];
};
}
}
