"""Functions that each exercise one way of crossing, with the values that C++ gives. Both targets run them."""

import numpy as np


def cases(m):
    geo, Vec3 = m.geo, m.geo.Vec3

    def scalars(out, data):
        out[0], out[1], out[2] = m.lerp(1, 3, 0.25), m.invert(False), m.narrow(-127)
        out[3], out[4] = m.wide(3), m.max(1, 9, 4)

    def overloads(out, data):
        out[0], out[1], out[2], out[3] = m.kind(1), m.kind(data[0]), m.kind(True), m.kind(m.Color.Green)

    def defaults_and_keywords(out, data):
        out[0], out[1] = m.lerp(1, 3), m.lerp(t=1, b=8, a=2)
        out[2], out[3], out[4] = m.length2(), m.length2(Vec3(1, 1, 1)), m.is_null()

    def enums_and_constants(out, data):
        out[0], out[1] = m.opposite(m.Sign.Plus) == m.Sign.Minus, m.opposite(m.Sign.Plus).value
        out[2], out[3], out[4], out[5] = m.kScale, m.LIMIT, Vec3.kRank, m.Green.value

    def aggregates(out, data):
        v, tuned = Vec3(1, z=3), m.Tuned()
        out[0], out[1], out[2], out[3], out[4] = v.x, v.y, v.z, tuned.gain, m.Tuned(1, 2).bias
        out[5] = Vec3.unit().dot(Vec3(7, 8, 9))

    def mutation(out, data):
        v = Vec3(1, 2, 3)
        copy = v
        v.x = 5
        v.scale()
        geo.negate(v)
        out[0], out[1] = v.x, copy.x
        geo.clear(v)
        out[2], out[3] = v.x, v.y

    def mutation_in_loops_and_branches(out, data):
        v = Vec3(1, 0, 0)
        previous = v
        for step in range(4):
            previous = v
            if step % 2:
                v = v + Vec3(1, 0, 0)
            v.scale(2 if data[0] else 3)
        out[0], out[1] = v.x, previous.x

    def nested_mutation(out, data):
        segment = geo.Segment(Vec3(1, 2, 3), Vec3(4, 5, 6))
        segment.to.x = 10
        segment.to.scale(3)
        out[0], out[1] = segment.to.x, segment.from_.z

    def operators(out, data):
        v = 2 * Vec3(1, 2, 3) + -Vec3(1, 1, 1)
        v += Vec3(0, 0, 10)
        v[1] = 7
        out[0], out[1], out[2], out[3], out[4] = v[0], v.y, v.z, v == Vec3(1, 7, 15), v(4)

    def conversions(out, data):
        out[0], out[1], out[2] = m.feet(2.0), float(m.Length(4.5)), m.lerp(m.Meters(2), 4)

    def layouts(out, data):
        mixed = m.Mixed(tag=1, weight=2.5, sign=m.Sign.Minus, flag=True)
        mixed.real, mixed.low, mixed.high = 1.0, 5, -9
        out[0] = mixed.whole
        mixed.whole, mixed.grid = 100, ((0, 0, 0), (0, 0, 20))
        mixed.gain()
        out[1], out[2], out[3], out[4] = m.checksum(mixed), mixed.high, m.weigh(mixed), mixed.code()
        out[5], out[6] = m.unpack(m.Packed(1, 2**40)), mixed.grid[1][2]

    def pointers(out, data):
        m.ramp(out, 3)
        out[3], out[4], out[5] = m.sum(data, 2), m.second(out)[1], m.is_null(None)
        out[6], out[7] = m.mean(data), m.first_of((6, 7))

    def intents(out, data):
        m.bump(out)
        out[1], out[2] = m.divide(7, 2)
        whole, rest = m.split(2.5)
        kept = 1
        m.lost(kept)
        out[3], out[4], out[5], out[6], out[7] = whole, rest.x, m.powers(3)[2], kept, m.twice(4)

    def specializations(out, data):
        out[0], out[1] = geo.Pair(1.5).total(), geo.Pack(3, T=np.int32, N=4).total()
        out[2], out[3] = geo.Pack_int_4(1).first, m.larger(data[0], data[1])

    return {
        scalars: [1.5, 1, -128, 3 << 33, 9],
        overloads: [1, 2, 3, 4],
        defaults_and_keywords: [2, 8, 9, 3, 1],
        enums_and_constants: [1, -1, 1.5, 12, 3, 5],
        aggregates: [1, 0, 3, 4, 2, 7],
        mutation: [-10, 1, 0, -4],
        mutation_in_loops_and_branches: [26, 12],
        nested_mutation: [30, 3],
        operators: [1, 7, 15, 1, 4],
        conversions: [6, 4.5, 3],
        layouts: [0x3F800000, 120.5, -9, 3.5, 1, 2**40 + 1, 20],
        pointers: [0, 1, 2, 3, 2, 1, 2.5, 6],
        intents: [1, 3, 1, 2, 0.5, 27, 1, 8],
        specializations: [3, 12, 1, 2],
    }


def arguments():
    return np.zeros(8), np.array([1, 2, 3, 4], np.float32)


def padded(expected):
    return [*expected, *[0] * (8 - len(expected))]
