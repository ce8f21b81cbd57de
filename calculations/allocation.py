"""Which share of the surplus each remote unit gets."""

from dataclasses import dataclass, replace

from calculations.arrays import Floats
from calculations.billing.brazil.sharing import candidate_splits
from calculations.indicators import npv
from calculations.pipeline import Project, evaluate
from calculations.variants import Variants


@dataclass(frozen=True)
class Split:
    shares: Floats
    """Those in use: as typed, or else as suggested."""
    suggested: Floats
    gain: float
    """The present value that the suggestion adds to the savings."""


def best_split(project: Project, variants: Variants) -> Split | None:
    quote = project.quote
    if not quote.units:
        return None
    candidates = candidate_splits(
        *project.settlements(variants, project.balance(variants), project.balances_today(variants))
    )
    by_shares = replace(project, quote=quote.model_copy(update={"allocation": "percent"}))

    def worth(tried: Project, shares: Floats) -> Floats:
        deal = evaluate(tried, replace(variants, shares=shares)).deal
        return npv(deal.savings, deal.discount_rate) / (1 + deal.discount_rate)

    worths = worth(by_shares, candidates)
    best = candidates[worths.argmax()]
    if quote.allocation == "percent" and quote.units[0].share is None:
        return Split(best, best, 0)
    gain = float(worths.max() - worth(project, variants.shares)[0])
    typed_is_better = gain <= 0 and quote.allocation == "percent"
    return Split(variants.shares[0], variants.shares[0] if typed_is_better else best, max(gain, 0))
