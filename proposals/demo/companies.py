"""The demo companies, their brands and their accounts."""

from dataclasses import dataclass

from django.contrib.auth.hashers import check_password, make_password

from calculations.errors import refusal
from proposals.demo import logos
from tenants.branding import set_logo
from tenants.companies import create_company
from tenants.members import add_member
from tenants.models import Company, Role, User

STAFF_EMAIL = "admin@demo.example.com"
ACCOUNTS = {
    Role.OWNER: ("dono", "Dono demo"),
    Role.REP: ("vendas", "Vendedor demo"),
    Role.TARIFF_EDITOR: ("tarifas", "Editor de tarifas demo"),
    Role.TECHNICIAN: ("tecnico", "Técnico demo"),
}
SPANISH_ACCOUNTS = {Role.OWNER: ("dueno", "Dueño demo"), Role.REP: ("ventas", "Vendedor demo")}
LEGAL_TEXTS = {
    "BR": "Proposta de demonstração, sem valor comercial: a {name} é uma empresa fictícia. "
    "A geração e a economia são estimativas, e variam com o clima, o consumo e as tarifas. "
    "A instalação depende de vistoria técnica e das aprovações exigidas.",
    "PT": "Proposta de demonstração, sem valor comercial: a {name} é uma empresa fictícia. "
    "A produção e a poupança são estimativas. A instalação depende de visita técnica e do registo da UPAC.",
    "CO": "Cotización de demostración, sin valor comercial: {name} es una empresa ficticia. "
    "La generación y el ahorro son estimados. La instalación depende de la aprobación del operador de red.",
}


@dataclass(frozen=True)
class Brand:
    slug: str
    name: str
    colour: str
    mark: logos.Mark
    phone: str
    address: str
    market: str = "BR"

    @property
    def accounts(self) -> dict[Role, tuple[str, str]]:
        """Every role in Brazil; elsewhere those that sell."""
        if self.market == "BR":
            return ACCOUNTS
        return (
            SPANISH_ACCOUNTS if self.market == "CO" else {role: ACCOUNTS[role] for role in SPANISH_ACCOUNTS}
        )

    @property
    def domain(self) -> str:
        return f"{self.slug}.example.com"

    def email_of(self, role: Role) -> str:
        return f"{self.accounts[role][0]}@{self.domain}"


BRANDS = [
    Brand(
        "alvorada",
        "Alvorada Solar Demo",
        "#14587f",
        logos.sunrise,
        "(21) 0000-0001",
        "Rua Demo, 100, Rio de Janeiro, RJ",
    ),
    Brand(
        "serra",
        "Serra Energia Demo",
        "#a8431c",
        logos.mountains,
        "(24) 0000-0002",
        "Avenida Demo, 200, Petrópolis, RJ",
    ),
    Brand(
        "atlantico",
        "Atlântico Solar Demo",
        "#0b6e75",
        logos.waves,
        "220 000 003",
        "Rua Demo, 300, Porto",
        "PT",
    ),
    Brand(
        "andes", "Andes Solar Demo", "#4b3f9e", logos.mountains, "602 000 0004", "Calle Demo 4-00, Cali", "CO"
    ),
]


def demo_company(brand: Brand) -> Company:
    if company := Company.objects.filter(slug=brand.slug).first():
        if not company.is_demo:
            raise refusal(
                "", "The demo needs the short name “{slug}”, which a real company has.", slug=brand.slug
            )
        return company
    company = create_company(
        brand.name,
        slug=brand.slug,
        market=brand.market,
        colour=brand.colour,
        email=f"{'contato' if brand.market == 'BR' else 'contacto'}@{brand.domain}",
        phone=brand.phone,
        website=f"https://{brand.domain}",
        address=brand.address,
        legal_text=LEGAL_TEXTS[brand.market].format(name=brand.name),
        is_demo=True,
    )
    set_logo(company, logos.draw_logo(brand.name, brand.colour, brand.mark))
    return company


def demo_members(brand: Brand, company: Company) -> list[User]:
    return [
        add_member(company, brand.email_of(role), role, name).user
        for role, (_, name) in brand.accounts.items()
    ]


def demo_staff() -> User:
    name = "Administrador demo"
    staff = User.objects.filter(email=STAFF_EMAIL).first() or User.objects.create_superuser(
        STAFF_EMAIL, name=name
    )
    if staff.name != name:
        raise refusal("", "The demo needs the address {email}, which a real account has.", email=STAFF_EMAIL)
    return staff


def share_password(users: list[User], password: str) -> None:
    """Hashing is slow by design, so they share one hash. One that is right is kept, and so are its sessions."""
    known = users[0].password
    encoded = (
        known
        if users[0].has_usable_password() and check_password(password, known)
        else make_password(password)
    )
    User.objects.filter(pk__in=[user.pk for user in users]).update(password=encoded)
