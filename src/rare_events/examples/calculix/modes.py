def margins(
    text: str, force: float, pressure: float, strength: float, thickness: float, limit: float
) -> dict[str, float]:
    """The deflection comes from CalculiX, and the bending stress at the wall from beam theory."""
    _node, _x, y, _z = text.split()[-4:]
    moment = 400 * force + pressure * thickness * 400**2 / 2
    stress = moment / (thickness * 160**2 / 6)
    return {"deflection": limit - float(y), "yielding": strength - stress}
