"""The quote result in OpenAPI. A test holds it to what the engine really returns."""

from calculations.notes import Json


def _of(kind: str, description: str = "", *, nullable: bool = False) -> Json:
    return (
        {"type": kind}
        | ({"description": description} if description else {})
        | ({"nullable": True} if nullable else {})
    )


def _number(description: str = "") -> Json:
    return _of("number", description)


def _maybe(description: str = "") -> Json:
    return _of("number", description, nullable=True)


def _object(description: str = "", /, **properties: Json) -> Json:
    return _of("object", description) | {"properties": properties}


def _list(items: Json, description: str = "") -> Json:
    return _of("array", description) | {"items": items}


TEXT, NAME, WHOLE = _of("string"), _of("string", nullable=True), _of("integer")
LINES = _of("object", "Money by the codes of `tariff.lines`. They add up to the bill.") | {
    "additionalProperties": _number()
}
NOTE = _object(
    code=TEXT,
    message=_of("string", "In English."),
    template=_of("string", "The message with `{named}` gaps."),
    values=_of("object"),
)
PERIOD = {
    "production_kwh": _number(),
    "consumption_kwh": _number(),
    "self_consumed_kwh": _number(),
    "exported_kwh": _number(),
    "imported_kwh": _number(),
    **dict.fromkeys(("unmet_kwh", "unmet_hours", "spilled_kwh"), _number("Off-grid quotes only.")),
    "bill_before": _number(),
    "bill_after": _number("Net of sales."),
    "export_revenue": _number(),
    "savings": _number(),
    "compensated_kwh": _number("Brazil only."),
    "credit_kwh": _number("Brazil only: the closing balance."),
    "expired_kwh": _number("Brazil only."),
    "lines_before": LINES,
    "lines_after": LINES,
}
APPRAISAL = _object(
    "An indicator is null where it is undefined.",
    cash_flows=_list(_number(), "From year 0."),
    discount_rate=_number(),
    total=_number("The sum of the cash flows."),
    npv=_number(),
    irr=_maybe(),
    irr_by_year=_list(_maybe(), "The IRR if the horizon ended in each year."),
    roi=_maybe(),
    payback_years=_maybe(),
    discounted_payback_years=_maybe(),
)
INVESTOR = _object(
    "Where there is one. Confidential: absent unless the key may see it.",
    **APPRAISAL["properties"],
    buy_out=_list(_number(), "The value of the remaining flows at the end of each year, from year 0."),
    assumptions=_list(_of("object")),
)
OFFER = _object(
    kind=TEXT,
    name=NAME,
    terms=_of("object", "The offer's keys, with their defaults."),
    owner=_of("string", "Who owns the system."),
    up_front=_number(),
    monthly_payment=_number("In the first year."),
    monthly_outlay=_number("The remaining bill and the payment, in the first year."),
    **{
        figure: _number("Where the kind of offer has one.")
        for figure in (
            "amount_financed",
            "effective_yearly_cost",
            "guaranteed_first_year",
            "instalment",
            "monthly_fee",
            "price_per_kwh",
        )
    },
    customer=APPRAISAL,
    as_purchase=APPRAISAL | {"description": "For a loan: the same system, bought outright."},
    investor=INVESTOR,
    years=_list(
        _object(
            year=WHOLE,
            production_kwh=_number(),
            payments=_number(),
            grid_tariff=_maybe("What a solar kWh takes off the bill."),
            contract_price=_maybe(),
            saving_per_kwh=_maybe(),
            running_total=_number(),
        )
    ),
)


def _by_party(figures: Json) -> Json:
    return _list(
        _object(
            customer=figures,
            as_purchase=figures | {"description": "For a loan: the same system, bought outright."},
            investor=figures | {"description": "Confidential: absent unless the key may see it."},
        ),
        "In the order of the quote's offers.",
    )


LEVELS = _object("What half, and 9 in 10, of the draws equal or beat.", p50=_number(), p90=_number())
RISK = _object(
    "Scenarios, sensitivity and simulated futures. Null unless asked for.",
    scenarios=_list(
        _object(
            code=TEXT,
            name=NOTE,
            savings=_number("Over the horizon."),
            offers=_by_party(_object(npv=_number(), irr=_maybe(), payback_years=_maybe(), total=_number())),
        )
    ),
    sensitivity=_list(
        _object(
            code=TEXT,
            label=TEXT,
            step=_number(),
            in_points=_of("boolean", "The step is added to a rate, instead of scaling a value."),
            offers=_by_party(_object(down=_number("The NPV a step down."), up=_number("The NPV a step up."))),
        )
    ),
    draws=WHOLE,
    seed=WHOLE,
    first_year_production_kwh=LEVELS,
    production_kwh=LEVELS,
    first_year_savings=LEVELS,
    savings=LEVELS,
    offers=_by_party(
        _object(
            npv=LEVELS,
            total=LEVELS,
            payback_years=_object(p50=_maybe(), p90=_maybe()),
            payback_month=_object("`YYYY-MM`.", p50=NAME, p90=NAME),
            chance_of_gain=_number(),
        )
    ),
    assumptions=_list(_of("object")),
) | {"nullable": True}
INVESTOR_VIEW = _object(
    currency=TEXT,
    offers=_list(
        _object(
            index=_of("integer", "Its place among the quote's offers, and in the lists of `risk`."),
            **{key: OFFER["properties"][key] for key in ("kind", "name", "terms", "investor")},
        ),
        "Those with an investor.",
    ),
    risk=RISK | {"description": "Null until the proposal is sent or its risk is analysed."},
)
LIMIT = _of(
    "string", "What decided the size: the goal's own name, `roof`, `min_irr`, or `search` where it ended."
)
CHOICE = _object(panels=WHOLE, roofs=_list(WHOLE, "The panels on each roof."), limit=LIMIT)
RETURNS = {"npv": _list(_number()), "irr": _list(_maybe())}
SIZING: Json = _object(
    "Null if the document fixed the number of panels.",
    goal=TEXT,
    limit=LIMIT,
    choices=_object("Of each goal that was tried and has one.", coverage=CHOICE, npv=CHOICE, match=CHOICE),
    judged_by=_object("Whose figures decide: `customer`, `as_purchase` or `investor`.", npv=TEXT, irr=TEXT),
    fill_order=_list(
        _object(roof=WHOLE, panels=_of("integer", "The most that fit.")), "The best roof first."
    ),
    curve=_object(
        "Over the counts tried, under the first offer.",
        panels=_list(WHOLE),
        price=_list(_number()),
        coverage=_list(_number()),
        self_consumption=_list(_number()),
        **RETURNS,
        investor=_object("Confidential: absent unless the key may see it.", **RETURNS),
    ),
) | {"nullable": True}
SIZE_SEARCH = _object(**SIZING["properties"], currency=TEXT, panel_power_w=_number())
DAY = _object(
    month=_of("integer", "January is 1."),
    **{key: _list(_number()) for key in ("production_kw", "consumption_kw", "self_consumed_kw")},
)
SHARING = _object(
    "Null unless the document has `units`.",
    allocation=TEXT,
    suggestion_gain=_number("The present value that the suggested shares would add to the savings."),
    units=_list(
        _object(
            name=NAME,
            share=_maybe("Of the surplus. Null by priority."),
            suggested_share=_number(),
            years=_list(_object(**PERIOD)),
        ),
        "The generating unit first.",
    ),
) | {"nullable": True}
MODEL = {"name": TEXT, "voltage": _number(), "count": WHOLE}
STANDALONE = _object(
    "Off-grid quotes only. The bill before is then a diesel generator's cost, and the bill after that of the unmet load.",
    **dict.fromkeys(("daily_kwh", "peak_kw", "bank_voltage", "autonomy_days"), _number()),
    hourly_kwh=_list(_number(), "The load, from midnight."),
    appliances=_list(
        _object(
            name=TEXT, watts=_number(), count=WHOLE, hours=_number(), time_of_day=TEXT, daily_kwh=_number()
        )
    ),
    worst_month=WHOLE,
    battery=_object(
        **MODEL,
        **dict.fromkeys(("series", "parallel", "life_years"), WHOLE),
        **dict.fromkeys(("capacity_ah", "depth_of_discharge", "installed_kwh", "usable_kwh"), _number()),
        **dict.fromkeys(("storage_kwh", "needed_ah"), _number("Needed, before rounding up.")),
        price=_maybe(),
        replacement=_number("A new bank at today's prices."),
        replaced_in=_list(WHOLE),
    ),
    controller=_object(**MODEL, current_a=_number(), needed_a=_number()),
    inverter=_object(**MODEL, power_kw=_number(), needed_kw=_number()),
    check=_object(
        "The first year, hour by hour.",
        unmet_kwh=_number(),
        unmet_hours=WHOLE,
        served_share=_number(),
        lowest_charge=_list(_number(), "In each of the first twelve months."),
        first_year_unmet=_of("integer", "The first year with any unmet load.", nullable=True),
    ),
    lcoe=_maybe("Per kWh delivered."),
    diesel=_object(fuel_per_kwh=_number(), litres_a_year=_number(), lcoe=_maybe()),
)
RESULT = _object(
    "Nothing is rounded.",
    engine_version=TEXT,
    currency=TEXT,
    price=_number(),
    pricing=_object(
        "The system and the extras, less the discount, make the total.",
        system=_number(),
        extras=_list(
            _object(name=TEXT, kind=TEXT, quantity=_number(), unit_price=_number(), total=_number())
        ),
        discount=_number(),
        total=_number(),
        costing=_object(
            "Confidential: absent unless there are costs and the key may see them. A figure is null if a cost behind it is unknown.",
            **dict.fromkeys(("equipment", "cost", "margin", "margin_share"), _maybe()),
            **dict.fromkeys(("other", "extras", "taxes", "commission"), _number()),
            extras_without_cost=_list(TEXT, "These count as costing nothing."),
        ),
    ),
    system=_object(
        strings=_object(
            "Null without an inverter.",
            status=_of("string", "`passed`, `failed`, `partial` or `unchecked`."),
            missing=_list(TEXT, "The electrical data that was not given."),
            layout=_list(_object(strings=WHOLE, panels=WHOLE), "Over all the inverters."),
            cold_voltage=_maybe("Voc of the longest string at the lowest temperature."),
            hot_voltage=_maybe("Vmp of the shortest string at the highest cell temperature."),
            max_voltage=_maybe(),
            mppt_min_voltage=_maybe(),
        )
        | {"nullable": True},
        panels=WHOLE,
        kwp=_number(),
        panel=_object(name=NAME, power_w=_number()),
        area_m2=_maybe(),
        ac_kw=_number(),
        dc_ac_ratio=_number(),
        inverter=_object(name=TEXT, power_kw=_number(), count=WHOLE) | {"nullable": True},
        roofs=_list(
            _object(tilt=_maybe(), azimuth=_maybe(), panels=WHOLE, production_kwh=_number("A year's."))
        ),
    ),
    tariff=_object(
        rule=TEXT,
        name=NAME,
        lines=_list(_object(code=TEXT, label=TEXT)),
        other_methods=_list(
            _object(name=NOTE, first_year_savings=_number(), savings=_number("Over the horizon.")),
            "The savings as others work them out, such as Colombia's quick method.",
        ),
    ),
    indicators=_object(
        "Shares are the first year's.",
        specific_yield=_number("kWh a year for each kWp."),
        coverage=_maybe("Production over consumption."),
        self_sufficiency=_maybe("The share of consumption met at once."),
        self_consumption=_maybe("The share of production used at once."),
        export_share=_maybe(),
        lcoe=_maybe("Levelised cost per kWh."),
        co2_avoided_kg=_maybe("Over the horizon."),
    ),
    offers=_list(OFFER),
    risk=RISK,
    sizing=SIZING,
    typical_days=_object(
        "The mean weekday of the first year, by local hour. Null without a load curve or a profile.",
        summer=DAY,
        winter=DAY,
    )
    | {"nullable": True},
    sharing=SHARING,
    standalone=STANDALONE,
    years=_list(
        _object(year=WHOLE, **PERIOD, costs=_number("Upkeep and replacements."), tax_relief=_number()),
        "The sums of each twelve months of operation.",
    ),
    months=_list(_object(month=_of("string", "`YYYY-MM`."), **PERIOD)),
    assumptions=_list(
        _object(
            key=_of("string", "The document's path for the value."),
            label=TEXT,
            value={},
            unit=TEXT,
            source=NOTE,
            confirmed=_of("boolean"),
        ),
        "Every default and source used.",
    ),
    warnings=_list(NOTE, "What a seller should check."),
)
