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
LEGAL_TEXT = (
    "Proposta de demonstração, sem valor comercial: a {name} é uma empresa fictícia. "
    "A geração e a economia são estimativas, e variam com o clima, o consumo e as tarifas. "
    "A instalação depende de vistoria técnica e da aprovação da distribuidora."
)


@dataclass(frozen=True)
class Brand:
    slug: str
    name: str
    colour: str
    mark: logos.Mark
    phone: str
    address: str

    @property
    def domain(self) -> str:
        return f"{self.slug}.example.com"

    def email_of(self, role: Role) -> str:
        return f"{ACCOUNTS[role][0]}@{self.domain}"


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
        colour=brand.colour,
        email=f"contato@{brand.domain}",
        phone=brand.phone,
        website=f"https://{brand.domain}",
        address=brand.address,
        legal_text=LEGAL_TEXT.format(name=brand.name),
        is_demo=True,
    )
    set_logo(company, logos.draw_logo(brand.name, brand.colour, brand.mark))
    return company


def demo_members(brand: Brand, company: Company) -> list[User]:
    return [
        add_member(company, brand.email_of(role), role, name).user for role, (_, name) in ACCOUNTS.items()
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
