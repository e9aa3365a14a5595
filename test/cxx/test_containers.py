import copy
import pickle

import m
import pytest

C = m.containers


def test_a_class_has_the_members_of_its_standard_base():
    payload = C.Payload()
    payload.push_back(33)
    payload[0] = 72
    assert (len(payload), payload[-2], payload.at(2), payload.back(), bytes(payload)) == (3, 105, 33, 33, b"Hi!")
    assert [spot.x for spot in C.outline()] == [1, 3]
    assert C.Path().capacity() == -1
    payload.clear()
    for call in (payload.front, payload.pop_back, lambda: payload[0], lambda: payload.at(0)):
        with pytest.raises(IndexError):
            call()
    with pytest.raises(TypeError):
        pickle.dumps(C.outline())


def test_an_element_of_a_standard_base_follows_it():
    path = C.Path()
    path.push_back(C.Spot(1, 2))
    first = path[0]
    for n in range(100):
        path.push_back((n, n))
    first.y = 9
    assert (path.front().y, path.back().x) == (9, 99)


def test_a_class_that_derives_from_a_map_has_keys():
    stock = C.Stock()
    stock["nuts"] = 3
    entry, is_new = stock.insert(("bolts", 4))
    entry.second += 1
    assert ("nuts" in stock, "screws" in stock, is_new, entry.first) == (True, False, True, "bolts")
    assert (stock.erase("nuts"), dict(iter(stock))) == (1, {"bolts": 5})
    index = C.Index()
    index[1].append(2)
    index.find(1).second.append(3)
    assert index[1] == [2, 3]


def test_a_private_base_has_only_what_using_lets_through():
    queue = C.Queue()
    queue.push_back(4)
    assert (len(queue), queue.front(), hasattr(queue, "clear")) == (1, 4, False)


def test_iterators_compare_advance_and_go_back_into_erase():
    tags = C.Tags()
    at = tags.find(2)
    assert tags.find(9) == tags.end() != at == tags.begin() + 1
    assert (at.key, at.dereference().key, at[1].key, tags.end() - at, tags.begin() - at) == (2, 2, 3, 2, -1)
    assert (copy.copy(at).decrement().key, at.post_increment().key, at.key) == (1, 2, 3)
    at.key = 4
    assert tags.erase(tags.find(2)) == at
    assert ([tag.key for tag in tags], list(tags.marksBegin())) == ([1, 4], [7, 8])


def test_an_iterator_keeps_its_container():
    at = C.Tags().find(3)
    assert at.key == 3


def test_an_iterator_raises_where_cxx_would_go_wrong():
    tags = C.Tags()
    for call in (
        tags.end().dereference,
        tags.end().increment,
        tags.begin().decrement,
        lambda: tags.erase(tags.end()),
    ):
        with pytest.raises(IndexError):
            call()
    with pytest.raises(ValueError, match="another container"):
        tags.erase(C.Tags().begin())
    with pytest.raises(TypeError):
        tags.marksBegin()[0] = 1
    erased, kept, mark = tags.find(1), tags.find(2), tags.marksBegin()
    tags.erase(tags.find(1))
    tags.mark(9)
    assert kept.key == 2
    for gone in (erased, mark):
        with pytest.raises(ValueError, match="no longer valid"):
            gone.dereference()


def test_an_erased_iterator_does_not_come_back_with_a_new_node():
    stock = C.Stock()
    at, _ = stock.insert(("nuts", 1))
    stock.erase("nuts")
    stock["pins"] = 2
    with pytest.raises(ValueError, match="no longer valid"):
        at.dereference()


def test_auto_ptr_is_as_unique_ptr():
    photo = C.Photo.open()
    assert (photo.width, C.Photo.consume(photo)) == (640, 640)
    with pytest.raises(ValueError):
        C.Photo.consume(photo)


def test_a_shared_void_keeps_what_it_owns():
    first, second = C.Session(C.token()), C.Session(C.Watched())
    held, first.context = first.context, None
    assert (C.Watched.alive, first.context) == (2, None)
    del held, second
    assert C.Watched.alive == 0


def test_a_unique_array_is_a_pointer_and_takes_a_list():
    assert (list(C.squares(4)[:4]), C.second_of([5, 6])) == ([0, 1, 4, 9], 6)


def test_an_optional_holds_what_cannot_be_copied():
    ticket = C.issue(True)
    assert (C.issue(False), C.redeem(None), C.redeem(ticket), ticket.is_valid()) == (None, 0, 4, False)
    assert (C.acquire(True).depth, C.acquire(False)) == (2, None)


def test_boost_has_the_standard_forms():
    album, photo = C.Album(), C.Album.shoot()
    album.cover, album.year = C.Photo(), 1999
    album.watch(photo)
    assert (album.cover.width, album.year, album.is_watching()) == (640, 1999, True)
    del photo
    assert (album.is_watching(), C.titled(3), C.titled(None)) == (False, "3", None)


def test_a_vector_of_char_is_a_list_that_bytes_takes():
    assert (C.reversed(["a", "b"]), bytes(C.reversed(b"a\xff")), bytes(C.Blob().raw)) == (
        ["b", "a"],
        b"\xffa",
        b"a\xff",
    )


def test_an_iterator_sees_changes_that_restore_the_size():
    backlog, train = C.Backlog(), C.Train()
    backlog.push_back(1)
    train.push_back(1)
    held = backlog.begin(), train.begin()
    for n in range(10_000):
        backlog.push_back(n)
    for _ in range(10_000):
        backlog.pop_back()
    train.push_back(2)
    train.pop_front()
    train.push_back(3)
    for each in held:
        with pytest.raises(ValueError, match="no longer valid"):
            each.dereference()


def test_an_iterator_of_no_known_range_is_refused():
    with pytest.raises(TypeError, match="where the container"):
        C.Shelves().spare()


def test_reverse_iterators_of_both_constnesses():
    assert C.Tape().rbegin().dereference() == 2
