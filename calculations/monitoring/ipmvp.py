"""Verified savings by the four options of IPMVP. Savings = adjusted baseline − reporting-period use."""

from collections.abc import Mapping, Sequence

import numpy as np

from calculations.arrays import Floats
from calculations.errors import refusal
from calculations.notes import Json, Remarks, note

LEAST_MONTHS = 12
CONFIDENCE = 0.9
MOST_CV_RMSE = {"C": 0.25, "D": 0.15}
MOST_NMBE = 0.05
SMALL_SAVINGS = 0.1


def _report(option: str, remarks: Remarks, **figures: object) -> Json:
    return {"option": option, **figures, "warnings": [warning.as_json() for warning in remarks.warnings]}


def option_a(measured_kwp: float, stipulated_kwh_per_kwp: float, stipulated_price: float) -> Json:
    """The array's power is measured; its yield over the period and the value of a kWh are agreed."""
    kwh = measured_kwp * stipulated_kwh_per_kwp
    return _report("A", Remarks(), savings_kwh=kwh, savings=kwh * stipulated_price, accepted=True)


def option_b(months: Sequence[Json]) -> Json:
    """Metered production valued by the billing rule: `months` are from `Forecast.statement`."""
    kwh, money = (sum(month[key] for month in months) for key in ("production_kwh", "savings"))
    return _report("B", Remarks(), savings_kwh=kwh, savings=money, accepted=True)


def option_c(
    baseline: Sequence[Mapping], reporting: Sequence[Mapping], drivers: Sequence[str], price: float
) -> Json:
    """The site's bills against a regression. Each month has `kwh` (net of exports) and every driver."""
    from scipy.stats import t as student

    _enough("baseline", len(baseline))
    if not reporting:
        raise refusal("reporting", "Give at least one month to report on.")
    fitted, later = _design(baseline, drivers, "baseline"), _design(reporting, drivers, "reporting")
    if np.linalg.matrix_rank(fitted) < fitted.shape[1]:
        raise refusal("drivers", "A driver does not vary in the baseline, or repeats another.")
    used, reported = (
        np.array([month["kwh"] for month in months], dtype=float) for months in (baseline, reporting)
    )
    if used.mean() <= 0:
        raise refusal("baseline", "The baseline has no consumption.")
    coefficients = np.linalg.lstsq(fitted, used)[0]
    residual, freedom = ((used - fitted @ coefficients) ** 2).sum(), len(used) - fitted.shape[1]
    variance, spread = residual / freedom, ((used - used.mean()) ** 2).sum()
    adjusted, total = later @ coefficients, later.sum(axis=0)
    saved = float(adjusted.sum() - reported.sum())
    # The error of the fitted sum, and that of the reporting months themselves.
    error = np.sqrt(variance * (total @ np.linalg.solve(fitted.T @ fitted, total) + len(reported)))
    cv_rmse = float(np.sqrt(variance) / used.mean())

    remarks = Remarks()
    if cv_rmse >= MOST_CV_RMSE["C"]:
        remarks.warn(note("poor_fit", "The baseline fits too poorly: CV(RMSE) must be under 25%."))
    if saved < SMALL_SAVINGS * adjusted.sum():
        remarks.warn(
            note(
                "small_savings",
                "The savings are under 10% of the baseline, too small for bills to show reliably.",
            )
        )
    return _report(
        "C",
        remarks,
        savings_kwh=saved,
        savings=saved * price,
        adjusted_baseline_kwh=adjusted.tolist(),
        coefficients=dict(zip(["constant", *drivers], coefficients.tolist(), strict=True)),
        r_squared=float(1 - residual / spread) if spread else None,
        cv_rmse=cv_rmse,
        confidence=CONFIDENCE,
        uncertainty_kwh=float(student.ppf((1 + CONFIDENCE) / 2, freedom) * error),
        accepted=cv_rmse < MOST_CV_RMSE["C"],
    )


def option_d(modelled_kwh: Sequence[float], measured_kwh: Sequence[float]) -> Json:
    """Calibrates the model's months by one least-squares factor. Value `calibrated_kwh` with `Forecast.statement`."""
    _enough("readings", len(measured_kwh))
    model, measured = np.array(modelled_kwh, dtype=float), np.array(measured_kwh, dtype=float)
    if not (model.any() and measured.any()):
        raise refusal("readings", "There is no production to calibrate the model on.")
    factor = float(model @ measured / (model @ model))
    errors, freedom = measured - factor * model, len(measured) - 1
    cv_rmse, nmbe = (
        float(np.sqrt(errors @ errors / freedom) / measured.mean()),
        float(errors.sum() / freedom / measured.mean()),
    )
    accepted, remarks = cv_rmse <= MOST_CV_RMSE["D"] and abs(nmbe) <= MOST_NMBE, Remarks()
    if not accepted:
        remarks.warn(
            note(
                "not_calibrated",
                "The model is not calibrated: CV(RMSE) must be at most 15% and NMBE within ±5%.",
            )
        )
    calibrated = factor * model
    return _report(
        "D",
        remarks,
        savings_kwh=float(calibrated.sum()),
        calibrated_kwh=calibrated.tolist(),
        factor=factor,
        cv_rmse=cv_rmse,
        nmbe=nmbe,
        accepted=accepted,
    )


def _enough(path: str, months: int) -> None:
    if months < LEAST_MONTHS:
        raise refusal(
            path, "This needs at least {least} months, not {count}.", least=LEAST_MONTHS, count=months
        )


def _design(months: Sequence[Mapping], drivers: Sequence[str], path: str) -> Floats:
    for index, month in enumerate(months):
        for key in ("kwh", *drivers):
            if month.get(key) is None:
                raise refusal(f"{path}.{index}.{key}", "This is required.")
    return np.array([[1, *(month[key] for key in drivers)] for month in months], dtype=float)
