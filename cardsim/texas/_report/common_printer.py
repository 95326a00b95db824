"""The parts of GEOPRO's and DVPRO's listings that the two versions print alike."""

from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.edition import GAP, Tables, Typesetter, columns_of
from cardsim.texas._study import Distribution

_WITHOUT_PARAMETER = (Distribution.CONSTANT, Distribution.NEGATIVE_EXPONENTIAL)


def drawn(tables: Tables, name: str) -> list[Row]:
    """Arcs, lines or sight points. An arc also says in words which way it turns."""
    return [
        row | {"rotation": "CLOCKWISE" if row.get("sweep_deg", 0) >= 0 else "COUNTER CLOCKWISE"}
        for row in tables[name]
    ]


def conflicts_met(setter: Typesetter, path: Row) -> list[str]:
    numbers, per_line = path["conflict_numbers"], common.CONFLICTS_PER_LINE
    lines = [
        {"conflict_numbers": numbers[at : at + per_line]} for at in range(0, len(numbers), per_line)
    ]
    heading = setter.show(common.CONFLICTS_MET) if numbers else []
    return [*heading, *setter.rows(common.CONFLICT_NUMBERS, lines), *GAP]


def distribution(setter: Typesetter, demand: Row) -> list[str]:
    is_plain = demand["distribution"] in _WITHOUT_PARAMETER
    return setter.show(
        common.DISTRIBUTION if is_plain else common.DISTRIBUTION_AND_PARAMETER, demand
    )


def speeds_and_shares(setter: Typesetter, demand: Row, tables: Tables) -> list[str]:
    blocks = (common.SPEEDS, common.OUTBOUND_NUMBERS, common.DESTINATIONS, common.OWN_MIX)
    mix = (common.CLASS_NUMBERS, common.MIXES[demand["own_mix"]])
    return setter.each((*blocks, *mix), columns_of(tables["vehicle_classes"]) | demand)


def class_options(setter: Typesetter, tables: Tables) -> list[str]:
    vehicles, drivers = columns_of(tables["vehicle_classes"]), columns_of(tables["driver_classes"])
    return [
        *setter.show(common.OWN_CLASSES, tables["traffic_options"][0]),
        *setter.each((common.VEHICLE_COLUMNS, common.VEHICLE_LOGS), vehicles),
        *setter.each((common.DRIVER_COLUMNS, common.DRIVER_LOGS), drivers),
    ]


def driver_mix(setter: Typesetter, tables: Tables) -> list[str]:
    supplier = common.SUPPLIER["DRIVER CLASS SPLIT", tables["traffic_options"][0]["own_driver_mix"]]
    heads = setter.each((supplier, common.DRIVER_COLUMNS), columns_of(tables["driver_classes"]))
    return heads + setter.rows(common.DRIVER_MIX, tables["vehicle_classes"])


def vehicle_heads(setter: Typesetter, tables: Tables) -> list[str]:
    supplier = common.SUPPLIER[
        "VEHICLE CHARACTERISTICS", tables["traffic_options"][0]["own_vehicles"]
    ]
    return setter.each((supplier, common.VEHICLE_COLUMNS), columns_of(tables["vehicle_classes"]))


def drivers(setter: Typesetter, tables: Tables) -> list[str]:
    supplier = common.SUPPLIER[
        "DRIVER CHARACTERISTICS", tables["traffic_options"][0]["own_drivers"]
    ]
    blocks = (supplier, common.DRIVER_COLUMNS, *common.DRIVERS)
    return setter.each(blocks, columns_of(tables["driver_classes"]))
