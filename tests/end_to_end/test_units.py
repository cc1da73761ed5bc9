"""Data as data sheets give it: mean times for rates, units in headers, and warnings of slips."""

import math
import re
from datetime import date, timedelta

import openpyxl
import pytest

from support import STUDIES, close, metric, run, steelyard, write


def meter_case(folder, sensor_types=None, table=None, entry=None, **model):
    """One meter on the feed of a tank."""
    plant = {
        "time_unit": "HOUR",
        "life": 87600,
        "sensor_types": sensor_types or [],
        "streams": [{"name": "feed", "to": "tank"}, {"name": "product", "from": "tank"}],
        "sites": [{"every_stream": True}],
        **model,
    }
    case = {
        "model": {"instrumentation": plant},
        "criteria": [{"availability": {}}, {"cost": {}}],
        "scenarios": [{"name": "one", "choose": [{"decision": "feed", "option": "meter"}]}],
    }
    if table:
        write(folder / "meters.csv", table)
        field = "model.instrumentation.sensor_types"
        case["tables"] = [{"field": field, "file": "meters.csv", **(entry or {})}]
    return write(folder / "case.json", case)


def tree_case(folder, events=None, table=None, **model):
    tree = {"mission_time": 8760, "top": "pump", "events": events or [], **model}
    case = {"model": {"fault_tree": tree}, "criteria": [{"fault_tree": {}}]}
    if table:
        write(folder / "events.csv", table)
        case["tables"] = [{"field": "model.fault_tree.events", "file": "events.csv"}]
    return write(folder / "tree.json", case)


def first(result, name):
    return metric(result["scenarios"][0], name)


def down(case, *arguments):
    return first(run(case, *arguments), "availability.unavailability")


def resolved(result):
    [model] = result["provenance"]["case"]["model"].values()
    return model


def refusal(case, *arguments):
    return steelyard("check", case, *arguments, status=2).stderr


METER = {"name": "meter", "mtbf": 20000, "mttr": 48}


def test_mean_times_stand_for_rates(tmp_path):
    case = meter_case(tmp_path, [METER])
    assert down(case) == close(48 / 20048)
    tree = tree_case(tmp_path, [{"name": "pump", "mtbf": 50000}])
    assert first(run(tree), "fault_tree.top_event") == close(-math.expm1(-8760 / 50000))
    repaired = tree_case(tmp_path, [{"name": "pump", "mtbf": 5000, "mttr": 24}])
    assert first(run(repaired), "fault_tree.top_event") == close(24 / 5024)
    steelyard("run", case, "-o", tmp_path / "result.json")
    steelyard("verify", tmp_path / "result.json")


def test_every_rate_of_every_model_has_its_mean_time():
    rates = 0
    for section in steelyard("schema", "--reference").stdout.split("\n#"):
        fields = set(re.findall(r"^\| `([\w.]+)` \|", section, re.MULTILINE))
        for rate, mean_time in [("failure_rate", "mtbf"), ("repair_rate", "mttr")]:
            wanted = {one.replace(rate, mean_time) for one in fields if one.endswith(rate)}
            assert wanted <= fields
            rates += len(wanted)
    assert rates >= 9


def test_a_setting_replaces_the_inverse_and_a_block_may_not_have_both(tmp_path):
    case = meter_case(tmp_path, [METER])
    path = "--set=model.instrumentation.sensor_types[meter]"
    assert down(case, f"{path}.failure_rate=0.001") == close(48 / 1048)
    assert down(case, f"{path}.failure_rate=0.001", f"{path}.mtbf=52") == close(48 / 100)
    assert "mtbf must be above 0, got 0" in refusal(case, f"{path}.mtbf=0")
    both = meter_case(tmp_path, [{**METER, "failure_rate": 1e-4}])
    assert "failure_rate cannot stand beside mtbf" in refusal(both)


def test_an_interlocks_mtbf_is_the_mean_of_its_weibull():
    case = STUDIES / "fan_interlock/two_channels.txtpb"
    path = "--set=model.interlock.sensor_types[0]"
    by_rates = run(case, f"{path}.weibull={{shape: 2 rate: 0.25}}", f"{path}.repair_rate=2")
    # Gamma(1.5) is half the root of pi.
    mean = 4 * math.sqrt(math.pi) / 2
    by_times = run(case, f"{path}.weibull={{shape: 2 mtbf: {mean}}}", f"{path}.mttr=0.5")
    assert by_times["scenarios"][0]["metrics"] == close(by_rates["scenarios"][0]["metrics"])


def test_a_safety_devices_mean_times():
    path = "--set=model.safety_function.device_types[transmitter]"
    result = run(STUDIES / "overpressure/cheapest.txtpb", f"{path}.dangerous_undetected_mtbf=4e6")
    [device] = [one for one in resolved(result)["device_types"] if one["name"] == "transmitter"]
    assert device["dangerous_undetected_rate"] == 2.5e-7
    assert "dangerous_undetected_fit" not in device


@pytest.mark.parametrize("time_unit", ["HOUR", "DAY", "YEAR"])
@pytest.mark.parametrize(
    "headers, cells",
    [
        ("MTBF [years],MTTR [hours]", "4,36"),
        ('Failure rate/year,"MTTR, h"', "0.25,36"),
        ("λ (x10-6/h),MTTR [h]", f"{1e6 / 35040},36"),
        ("MTTF in months,mttr_d", "48,1.5"),
        ("Failure rate (1/a),Repair rate (per week)", f"0.25,{168 / 36}"),
        ("failure_rate FIT,MTTR (min)", f"{1e9 / 35040},2160"),
    ],
)
def test_a_headers_unit_is_converted(time_unit, headers, cells, tmp_path):
    case = meter_case(tmp_path, table=f"name,{headers}\nmeter,{cells}\n", time_unit=time_unit)
    assert down(case) == close(36 / (35040 + 36))


def test_a_time_unit_that_is_set_on_the_command_line_counts(tmp_path):
    case = meter_case(tmp_path, table="name,failure rate (FIT),repair_rate\nmeter,25000,12\n")
    result = run(case, "--set=model.instrumentation.time_unit=YEAR")
    assert resolved(result)["sensor_types"][0]["failure_rate"] == 0.219


@pytest.mark.parametrize("cell", ["2", "2%", "2 %"])
def test_a_percentage_is_divided_once(cell, tmp_path):
    case = meter_case(tmp_path, table=f"name,precision (%),price (kEUR)\nmeter,{cell},1.2\n")
    [meter] = resolved(run(case))["sensor_types"]
    assert (meter["precision"], meter["price"]) == (0.02, 1200)


def test_a_workbooks_durations_are_converted_and_its_dates_refused(tmp_path):
    def case_with(mttr):
        book = openpyxl.Workbook()
        book.active.append(["name", "mtbf", "MTTR (h)"])
        book.active.append(["meter", 20000, mttr])
        book.save(tmp_path / "meters.xlsx")
        return meter_case(tmp_path, table="unused", entry={"file": "meters.xlsx"})

    assert down(case_with(timedelta(hours=36))) == close(36 / 20036)
    assert "these cells are dates" in refusal(case_with(date(2024, 5, 1)))


def test_two_currencies_get_a_warning(tmp_path):
    case = meter_case(tmp_path, table="name,price (€),repair cost (USD)\nmeter,1200,50\n")
    assert "this is in USD, and other money of the case is in EUR" in str(run(case)["warnings"])


@pytest.mark.parametrize(
    "header, message",
    [
        ("MTBF (FIT)", '"FIT" is no unit for mtbf, which takes a time'),
        ("MTBF (m)", '"m" is no unit for mtbf'),
        ("failure rate (years)", "which takes a rate"),
        ("precision (mm)", "which takes a plain number"),
        ("price (old)", "which takes money"),
        ("price 2024", 'unknown field "price 2024"'),
    ],
)
def test_a_unit_that_does_not_fit_is_refused(header, message, tmp_path):
    text = refusal(meter_case(tmp_path, table=f"name,{header}\nmeter,1\n"))
    assert f'meters.csv:1:2: row 1, column "{header}": ' in text
    assert message in text


def test_a_tree_needs_a_time_unit_to_convert_to(tmp_path):
    table = "event,failure rate (FIT)\npump,850\n"
    assert "time_unit: HOUR" in refusal(tree_case(tmp_path, table=table))
    result = run(tree_case(tmp_path, table=table, time_unit="HOUR"))
    assert first(result, "fault_tree.top_event") == close(-math.expm1(-850e-9 * 8760))


def test_an_event_trees_frequency_and_loss_stay_in_their_own_units(tmp_path):
    write(tmp_path / "initiators.csv", "name,Frequency (1/year),then\nleak,0.5,fire\n")
    write(tmp_path / "sequences.csv", "name,Loss (EUR)\nfire,3000\n")
    case = {
        "model": {"fault_tree": {"time_unit": "HOUR"}},
        "criteria": [{"event_tree": {}}],
        "tables": [
            {"field": f"model.fault_tree.{name}", "file": f"{name}.csv"}
            for name in ["initiators", "sequences"]
        ],
    }
    assert first(run(write(tmp_path / "case.json", case)), "event_tree.risk") == close(1500)


def test_headers_in_another_language(tmp_path):
    entry = {
        "columns": {"Typ": "name", "Lebensdauer": "mtbf", "Reparatur (Std.)": "mttr (h)"},
        "ignore": "Gewicht",
    }
    table = "Typ;Lebensdauer (a);Reparatur (Std.);Gewicht (kg)\nmeter;2,5;48;7\n"
    assert down(meter_case(tmp_path, table=table, entry=entry)) == close(48 / (21900 + 48))


def test_a_header_that_is_renamed_whole_keeps_its_unit(tmp_path):
    table = "Typ,Life (years),Repair (Std.),Error (%),Price (net)\nmeter,2.5,48,2,900\n"
    fields = ["name", "mtbf", "mttr", "precision", "price"]
    entry = {"columns": dict(zip(table.split("\n")[0].split(","), fields))}
    result = run(meter_case(tmp_path, table=table, entry=entry))
    assert first(result, "availability.unavailability") == close(48 / (21900 + 48))
    [meter] = resolved(result)["sensor_types"]
    assert (meter["precision"], meter["price"]) == (0.02, 900)
    [warning] = result["warnings"]
    assert '"Std." is not converted' in warning


def test_a_list_may_head_its_names_with_what_they_are(tmp_path):
    case = meter_case(tmp_path, table="Meter type,MTBF (h),MTTR (h)\nmeter,20000,48\n")
    assert down(case) == close(48 / 20048)


def test_the_result_says_what_was_read(tmp_path):
    table = "Name,Vendor,MTTF (years),Repair rate\nmeter,V,2.5,0.02\nspare,W,3,0.02\n"
    case = meter_case(tmp_path, table=table, entry={"ignore": "vendor"})
    assert run(case)["notes"] == [
        'Read 2 rows of meters.csv as sensor_types; took "MTTF (years)" for mtbf; '
        'left out "Vendor".'
    ]


def test_check_names_every_unknown_column_of_every_table_once(tmp_path):
    case = meter_case(tmp_path, table="name,vendor,price,lead time,MTBF (kg)\nmeter,V,1,6,2\n")
    write(tmp_path / "more.csv", "name,form,to\npurge,tank,\n")
    tables = [
        f'{{field: "model.instrumentation.{field}" file: "{tmp_path / name}"}}'
        for field, name in [("sensor_types", "meters.csv"), ("streams", "more.csv")]
    ]
    lines = refusal(case, f"--set=tables=[{', '.join(tables)}]").splitlines()
    assert len(lines) == 4
    for part in ['field "vendor"', 'ignore: ["vendor", "lead time"]', '"kg"', 'mean "from"']:
        assert sum(part in line for line in lines) == 1, part


def test_implausible_values_get_one_warning_for_each_field(tmp_path):
    assert run(meter_case(tmp_path, [METER]))["warnings"] == []
    table = "name,failure_rate,mttr\nmeter,850,8\nother,120,8\n"
    assert run(meter_case(tmp_path, table=table))["warnings"] == [
        'meters.csv:2:2: row 2, column "failure_rate": failure_rate 850 stands for a mean life of '
        "4.2 seconds; check its unit (1 more like it)"
    ]
    case = meter_case(tmp_path, table="name,failure rate (FIT),mttr\nmeter,8.5e-7,8\n")
    assert "a mean life of 134300295461 years" in run(case)["warnings"][0]
    setting = "--set=model.instrumentation.sensor_types[0].mtbf=4"
    [warning] = run(meter_case(tmp_path, [METER]), setting)["warnings"]
    assert warning.startswith("--set: mtbf 4 stands for a mean life of 4 hours")


def test_without_a_time_unit_a_life_is_judged_by_the_mission(tmp_path):
    assert run(tree_case(tmp_path, [{"name": "pump", "failure_rate": 0.01}]))["warnings"] == []
    warnings = run(tree_case(tmp_path, [{"name": "pump", "failure_rate": 0.5}]))["warnings"]
    assert "a mean life of 2 in a mission_time of 8760" in warnings[0]


def test_names_that_differ_only_in_letter_case(tmp_path):
    streams = [{"name": "feed", "to": "Kühler"}, {"name": "product", "from": "KÜHLER"}]
    types = [
        {**METER, "attributes": {"power": 1}},
        {**METER, "name": "Meter", "attributes": {"Power": 2}},
    ]
    warnings = str(run(meter_case(tmp_path, types, streams=streams))["warnings"])
    for pair in ['"KÜHLER" and "Kühler"', '"Meter" and "meter"', '"Power" and "power"']:
        assert f"{pair} differ only in letter case" in warnings
