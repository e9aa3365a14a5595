import copy
import gc
import random

import pytest
from safety import ties as m


class Twig(m.Leaf):
    def get(self):
        return -self.value


class Branch(m.Node):
    pass


def alive():
    return m.constructions - m.destructions


@pytest.fixture(autouse=True)
def no_leak():
    gc.collect()
    before = alive()
    yield
    # What C++ shared becomes garbage only when its sharer has been collected.
    gc.collect()
    gc.collect()
    assert alive() == before


class World:
    """Random steps on pools of objects. What is handed over is fresh, since C++ may free that under any pointer to it."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pools = {"leaf": [], "label": [], "node": [], "vault": [], "cursor": []}
        self.steps = [getattr(self, name) for name in sorted(dir(self)) if name.startswith("step_")]

    def fresh(self, kind):
        choice = self.random.choice
        if kind == "leaf":
            return choice([m.Leaf, Twig])(self.random.randrange(100))
        if kind == "label":
            return m.Label(text=self.text(), leaf=self.any("leaf"), bytes=bytearray(b"ab"))
        if kind == "node":
            given = choice([(), (self.any("leaf"),), (5,)])
            return choice([m.Node, Branch])(*given)
        return m.Vault() if kind == "vault" else self.any("node").cursor()

    def any(self, kind):
        pool = self.pools[kind]
        return self.random.choice(pool) if pool and self.random.random() < 0.7 else self.fresh(kind)

    def text(self):
        return "text" * self.random.randrange(2, 9) + self.random.choice(["", "\udcff"])

    def filled_node(self):
        node = self.fresh("node")
        node.label = self.any("label")
        node.set_leaf(self.any("leaf"))
        return node

    def step_create(self):
        kind = self.random.choice(list(self.pools))
        self.pools[kind].append(self.fresh(kind))

    def step_drop(self):
        pool = self.pools[self.random.choice(list(self.pools))]
        del pool[: self.random.randrange(4)]

    def step_collect(self):
        if self.random.random() < 0.2:
            gc.collect()

    def step_pass(self):
        self.any("node").set_leaf(self.any("leaf"))
        self.any("node").set_leaves([self.any("leaf"), self.any("leaf")])
        self.any("node").set_callback(m.Leaf(1).get)
        m.label_set_bytes(self.any("label"), self.text().encode(errors="replace"))

    def step_link(self):
        self.any("node").set_peer(self.any("node"))

    def step_store(self):
        self.any("label").text = self.text()
        self.any("node").label.leaf = self.any("leaf")
        self.any("node").label = self.any("label")
        self.any("node").set_label(self.any("label"))

    def step_store_in_container(self):
        node = self.any("node")
        node.labels.append(self.any("label"))
        node.labels[0].text = self.text()

    def step_copy(self):
        self.pools["label"].append(self.random.choice([copy.copy, m.copy_of])(self.any("label")))

    def step_view(self):
        self.pools["label"].append(self.any("node").label)
        self.pools["leaf"].append(m.Pot().either(m.Pot(), self.random.random() < 0.5))
        self.pools["node"].append(self.any("cursor").again().get())

    def step_share(self):
        self.any("node").share(self.fresh("leaf"))
        self.any("vault").share(self.any("node"))

    def step_hand_over(self):
        self.any("vault").take(self.filled_node())

    def step_take_back(self):
        vault = self.any("vault")
        self.pools["node"].extend(node for node in [vault.give(), vault.lend()] if node)

    def check(self):
        for kind in ("label", "node", "vault"):
            assert all(each.check() >= 0 for each in self.pools[kind])
        assert all(0 <= leaf.value < 100 for leaf in self.pools["leaf"])
        assert all(cursor.get().check() >= 0 for cursor in self.pools["cursor"])


@pytest.mark.parametrize("seed", range(40))
def test_random_use_is_safe_and_frees_everything(seed):
    world, before = World(seed), m.constructions
    for _ in range(120):
        world.random.choice(world.steps)()
        world.check()
    assert m.constructions > before + 50


def test_a_cycle_of_ties_is_collected():
    before = alive()
    first, second = m.Node(), m.Node()
    first.set_peer(second), second.set_peer(first), first.set_leaf(m.Leaf(1))
    del first, second
    assert alive() > before
    gc.collect()
    assert alive() == before


def test_in_a_cycle_the_destructor_that_follows_a_pointer_runs_first():
    subject, watcher = m.Subject(), m.Watcher()
    subject.add(watcher)
    watcher.subject = subject


def test_a_cycle_through_an_attribute_is_collected():
    node, leaf = m.Node(), Twig(1)
    leaf.node = node
    node.set_leaf(leaf)


def test_a_child_that_points_to_its_parent_is_freed_with_it():
    parent = m.Parent()
    parent.add(m.Child(parent))


def test_a_long_chain_of_ties_is_released():
    node = m.Node()
    for _ in range(30_000):
        node, earlier = m.Node(), node
        node.set_peer(earlier)


def test_a_buffer_cannot_be_resized_while_it_is_pointed_to():
    label, data = m.Label(), bytearray(b"a")
    label.bytes = data
    with pytest.raises(BufferError):
        data.extend(b"b" * 100)
    label.bytes = None
    data.clear()


def test_a_buffer_that_was_only_read_can_be_resized():
    sink, data = m.Sink(), bytearray(b"abc")
    sink.write(data, 3)
    data.clear()


def test_a_result_keeps_the_converted_argument():
    assert m.words_of("abc" * 30).first() == "abc"


def test_a_result_with_a_destructor_keeps_what_it_points_to():
    assert m.Store().query().run() == 1
