import m


def test_hello_chipmunk():
    space = m.cpSpaceNew()
    m.cpSpaceSetGravity(space, m.cpv(0, -100))
    ground = m.cpSegmentShapeNew(m.cpSpaceGetStaticBody(space), m.cpv(-20, 0), m.cpv(20, 0), 0)
    m.cpSpaceAddShape(space, ground)
    body = m.cpSpaceAddBody(space, m.cpBodyNew(1, m.cpMomentForCircle(1, 0, 5, m.cpvzero)))
    m.cpBodySetPosition(body, m.cpv(0, 15))
    ball = m.cpSpaceAddShape(space, m.cpCircleShapeNew(body, 5, m.cpvzero))
    for _ in range(120):
        m.cpSpaceStep(space, 1 / 60)
    assert abs(m.cpBodyGetPosition(body).y - 5) < 0.5
    hits = []
    m.cpSpacePointQuery(
        space,
        m.cpv(0, 6),
        0,
        m.CP_SHAPE_FILTER_ALL,
        lambda shape, at, distance, slope, data: data.append(shape),
        hits,
    )
    assert hits == [ball]
    corners = [m.cpv(0, 0), m.cpv(2, 0), m.cpv(2, 2), m.cpv(0, 2)]
    assert m.cpAreaForPoly(4, corners, 0) == 4
    m.cpSpaceFree(space)
