from calculations.economics import explain_economics
from calculations.notes import DEFAULT, Json, Remarks, assumption, note, translatable
from calculations.standalone.document import StandaloneQuote

MOST_STRINGS = 4
NOT_COUNTED = note("not_counted", "Not given, so not counted")


def explain(quote: StandaloneQuote, found: Json, remarks: Remarks) -> None:
    """`found` is the result's `standalone` block."""
    section, diesel, system = quote.standalone, quote.standalone.diesel, quote.system

    def own(key: str, label: str, unit: str = "share") -> None:
        holder = diesel if key.startswith("diesel.") else section
        name = key.rpartition(".")[2]
        value, source = getattr(holder, name), holder.source_of(name)
        if source == DEFAULT and not value:
            source = NOT_COUNTED
        remarks.assume(assumption(f"standalone.{key}", label, value, unit, source))  # type: ignore[arg-type]

    source = system.source_of("degradation")
    remarks.assume(
        assumption("system.degradation", "Yearly loss of panel output", system.degradation, "share", source)
    )
    own("autonomy_days", translatable("Days of autonomy"), "")
    own("battery_efficiency", translatable("Battery's round-trip efficiency"))
    own("inverter_efficiency", translatable("Inverter's efficiency"))
    if section.daily_kwh:
        shape = translatable("A home, busiest in the evening")
        remarks.assume(assumption("standalone.hours", "Time of day", shape, "text", DEFAULT, confirmed=False))
    own("diesel.fuel_price", translatable("Diesel, a litre"), "money")
    own("diesel.travel_hours", translatable("Hours to the fuel supplier"), "")
    own("diesel.efficiency", translatable("Generator's efficiency"))
    own("diesel.price", translatable("Generator's price"), "money")
    own("diesel.life_years", translatable("Generator's life"), "years")
    own("diesel.om_per_year", translatable("Generator's upkeep a year"), "money")
    rise = quote.economics.tariff_escalation
    remarks.assume(
        assumption("economics.tariff_escalation", "Yearly rise in the price of fuel", rise, "share")
    )
    explain_economics(quote.economics, quote.years, remarks)
    if not diesel.model_fields_set & {"price", "om_per_year"}:
        remarks.warn(
            note(
                "fuel_only",
                "Only the fuel is counted. Add the generator's price and upkeep for a fair comparison.",
            )
        )
    if hours := found["check"]["unmet_hours"]:
        remarks.warn(
            note(
                "unmet_load",
                "In the first year {kwh} kWh go unmet, in {hours} h. More panels or days of autonomy reduce this.",
                hours=hours,
                kwh=round(found["check"]["unmet_kwh"], 1),
            )
        )
    elif year := found["check"]["first_year_unmet"]:
        remarks.warn(
            note("unmet_later", "As the panels age, some load goes unmet from year {year}.", year=year)
        )
    if (strings := found["battery"]["parallel"]) > MOST_STRINGS:
        remarks.warn(
            note(
                "many_strings",
                "{count} battery strings in parallel charge unevenly. Consider larger batteries or a higher voltage.",
                count=strings,
            )
        )
