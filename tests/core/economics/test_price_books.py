import subprocess

import openpyxl
import pytest
from made import plain, street

import sewerplan
from sewerplan import InputError
from sewerplan.core.economics.price_book import by_key
from sewerplan.core.economics.price_findings import price_findings
from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.economics.prices import TRADES
from sewerplan.core.result.stored_settings import stored_settings
from sewerplan.core.settings.countries import countries


def money(settings):
    return {key: getattr(settings.prices, key) for key in TRADES}


def price_list(currency, values):
    return f"key,value\ncurrency,{currency}\n" + "".join(f"{key},{value}\n" for key, value in values.items())


def message(result, code):
    return " ".join(row["message"] for row in result.rows("findings") if row["code"] == code)


@pytest.mark.parametrize(("country", "currency"), [("generic", "EUR"), ("pl", "PLN"), ("nl", "EUR")])
def test_every_price_has_a_range_a_year_and_a_source(country, currency):
    settings = PricedSettings.create({"country": country})
    assert settings.prices.currency == currency
    for row in settings.from_book():
        assert (
            float(row["low"]) <= float(row["value"]) <= float(row["high"]) and row["year"] == "2025" and row["source"]
        ), row
    assert len(settings.from_book()) == len(TRADES) > len(settings.assumed()) > 0


@pytest.mark.slow
@pytest.mark.parametrize("how", ["every price", "exchange_rate", "one price"])
def test_all_prices_times_4_3_give_the_same_design_at_4_3_times_the_cost(sample, how):
    dearer = {key: 4.3 * value for key, value in money(PricedSettings.create()).items()}
    given = {"every price": dearer, "exchange_rate": {}, "one price": {"manhole": dearer["manhole"]}}[how]
    parameters = {"population_field": "persons", "effort": "quick", "exchange_rate": 4.3 * (how == "exchange_rate")}
    result = sewerplan.design(
        **sewerplan.sample_site(), parameters=parameters, catalogues={"prices": price_list("PLN", given)}
    )
    usual = sample("auto")
    for name, fields in (
        ("pipes", ("geometry", "system", "od_mm", "invert_up")),
        ("buildings", ("system", "certainty")),
    ):
        assert [[row[each] for each in fields] for row in result.rows(name)] == [
            [row[each] for each in fields] for row in usual.rows(name)
        ]
    for key in ("capex", "annual", "capex_low", "capex_high"):
        assert result.summary[key] == pytest.approx(4.3 * usual.summary[key], rel=1e-6)
    told = {"every price": "", "exchange_rate": "your exchange rate", "one price": "median ratio"}[how]
    assert told in message(result, "prices_converted") and bool(told) == (
        "at 4.3" in message(result, "prices_converted")
    )


def test_the_larger_pumps_follow_the_price_list_into_its_currency():
    euros, zloty = PricedSettings.create(), PricedSettings.create({"exchange_rate": 4}, prices=price_list("zł", {}))
    assert zloty.unit_costs.house_pump(slice(None)).annual == pytest.approx(
        4 * euros.unit_costs.house_pump(slice(None)).annual
    )


def test_a_currency_with_no_rate_is_never_put_on_euro_figures(tmp_path):
    assert PricedSettings.create(prices=price_list("PLN", {})).prices.manhole == pytest.approx(900 * 4.24)
    result = street(200).design(tmp_path, "gravity", catalogues={"prices": price_list("USD", {})})
    assert result.summary["currency"] == "EUR" and "what USD is worth" in message(result, "currency")
    with pytest.raises(InputError, match=r"Set .* \(exchange_rate\)"):
        PricedSettings.create(prices=price_list("USD", {}), pipes="series,od_mm,wall_mm,price\nPE100 SDR17,50,3,99\n")


def test_a_copy_of_the_old_pump_table_in_euros_is_noticed(tmp_path):
    pumps = "model,kind,flow_ls,head_m,price\ngrinder-medium,grinder,2.2,0,6000\ngrinder-medium,,1.3,42,\n"
    assert "grinder-medium" in message(
        street(200).design(tmp_path, "gravity", catalogues={"pumps": pumps}, country="pl"), "currency"
    )


def test_own_prices_keep_their_range_or_take_the_books_in_proportion():
    rows = by_key(
        PricedSettings.create(prices="key;value;low;high\ngravity_main;440;;\nmanhole;1000;900;1100\n").tables["prices"]
    )
    assert [rows[key][end] for key in ("gravity_main", "manhole") for end in ("low", "high")] == [
        "300",
        "840",
        "900",
        "1100",
    ]
    with pytest.raises(InputError, match="not between its low and its high"):
        PricedSettings.create(prices="key,value,low,high\nmanhole,5000,900,1100\n")


def test_a_country_is_a_folder_and_its_results_open_without_it(tmp_path, monkeypatch):
    folder = tmp_path / "SewerPlan" / "countries" / "cz"
    folder.mkdir(parents=True)
    (folder / "prices.csv").write_text("key;value\ncurrency;CZK\nper_euro;25\ngravity_main;4500\n")
    (folder / "rules.csv").write_text("key;value\nvat;21\n")
    by_path = PricedSettings.create({"country": str(folder)})
    assert (by_path.prices.gravity_main, by_path.prices.manhole, by_path.parameters.vat) == (4500, 25 * 900, 21)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    result = street(200).design(tmp_path, "gravity", country="cz")
    monkeypatch.undo()
    assert "cz" not in countries() and result.summary["currency"] == "CZK"
    assert plain(sewerplan.check(result), ()) == plain(result, ())
    with pytest.raises(InputError, match="generic, nl, pl"):
        PricedSettings.create({"country": "cz"})


def test_another_country_reprices_a_result_but_keeps_the_users_own_prices(tmp_path):
    polish = sewerplan.check(street(200).design(tmp_path, "gravity"), parameters={"country": "pl"})
    assert (polish.summary["currency"], stored_settings(polish._tables).parameters.vat) == ("PLN", 23)
    own = street(200).design(tmp_path, "gravity", catalogues={"prices": "key,value\nmanhole,1234\n"})
    prices = stored_settings(sewerplan.check(own, parameters={"country": "nl"})._tables).prices
    assert (prices.manhole, prices.gravity_main) == (1234, 417)


def test_an_inherited_pipe_price_follows_a_new_currency(tmp_path):
    pipes = {"pipes": "series,od_mm,wall_mm,price\nPVC-U SN8,200,5.9,300\n"}
    euros = street(200).design(tmp_path, "gravity", catalogues=pipes)
    zloty = sewerplan.check(euros, parameters={"exchange_rate": 4}, catalogues={"prices": price_list("PLN", {})})
    assert zloty.summary["capex"] == pytest.approx(4 * euros.summary["capex"], rel=1e-6)


@pytest.mark.parametrize("text", ["key;value;unit\nmanhole;4500;zł/szt.\n", "key,value,currency\nmanhole,4500,PLN\n"])
def test_a_currency_may_stand_beside_the_prices(text):
    prices = PricedSettings.create({}, prices=text).prices
    assert (prices.currency, prices.manhole) == ("PLN", 4500)
    with pytest.raises(InputError, match="several currencies: EUR, PLN"):
        PricedSettings.create({}, prices="key,value,unit\nmanhole,4500,zł\ndrop,300,€\n")


@pytest.mark.parametrize(("value", "is_doubted"), [(4500, True), (1200, False)])
def test_a_price_in_no_named_currency_is_doubted_far_from_the_book(value, is_doubted):
    findings = price_findings(PricedSettings.create({}, prices=f"key,value\nmanhole,{value}\n"))
    assert any("far outside" in finding.message for finding in findings) == is_doubted


@pytest.mark.parametrize("given", [{"country": "pl"}, {"exchange_rate": 4.3}, {}])
@pytest.mark.parametrize(("value", "is_doubted"), [(4500, True), (300, False)])
def test_a_price_for_a_whole_connection_is_doubted_in_any_currency(given, value, is_doubted):
    text = f"key;value;unit\ngravity_main;450;zł/m\nmanhole;3100;zł/szt.\ngravity_connection;{value};zł\n"
    said = " ".join(finding.message for finding in price_findings(PricedSettings.create(given, prices=text)))
    assert ("range: A metre of gravity connection." in said) == is_doubted


@pytest.mark.parametrize("unit", ["tys. zł/szt.", "k€", "TEUR", "EUR '000", "zł brutto", "EUR incl. VAT"])
def test_a_price_in_thousands_or_with_vat_is_refused(unit):
    with pytest.raises(InputError, match=r"Line 2: unit is .*not in thousands, and net of VAT"):
        PricedSettings.create({}, prices=f"key;value;unit\npump_station;210;{unit}\n")


@pytest.mark.parametrize("suffix", ["xlsx", pytest.param("ods", marks=[pytest.mark.linux, pytest.mark.slow])])
def test_a_cell_shown_as_per_cent_means_what_it_shows(tmp_path, bindings, suffix):
    book = openpyxl.Workbook()
    for row in (("key", "value"), ("discount_percent", 0.06), ("civil_share", 0.4), ("energy", 0.06)):
        book.active.append(row)
    book.active["B2"].number_format, book.active["B3"].number_format = "0%", "0.0 %"
    book.save(tmp_path / "prices.xlsx")
    if suffix == "ods":
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        subprocess.run(
            ["soffice", profile, "--headless", "--convert-to", "ods", "prices.xlsx"], cwd=tmp_path, check=True
        )
    prices = PricedSettings.create(prices=tmp_path / f"prices.{suffix}").prices
    assert (prices.discount_percent, prices.civil_share, prices.energy) == (6, 0.4, 0.06)
