import pytest
from django.db import connection, models
from django.test.utils import isolate_apps
from django_scopes import ScopeError, scope, scopes_disabled

from tenants.models import Company, Job, Membership, TenantModel
from tenants.scoping import IsolationError, company_scope


@pytest.fixture
def jobs(company, other_company):
    return [Job.objects.create(company=each, kind="any") for each in (company, other_company)]


@pytest.fixture
def memo(transactional_db):
    """A table of its own, since no model of this app points to another company row."""
    with isolate_apps("tenants"):

        class Memo(TenantModel):
            company = models.ForeignKey(Company, models.DO_NOTHING, related_name="+")
            job = models.ForeignKey(Job, models.DO_NOTHING, null=True, related_name="+")

            class Meta:
                app_label = "tenants"

    with connection.schema_editor() as editor:
        editor.create_model(Memo)
    yield Memo
    with connection.schema_editor() as editor:
        editor.delete_model(Memo)


def test_a_scope_shows_only_its_company(company, jobs):
    with company_scope(company):
        assert list(Job.objects.all()) == jobs[:1]


def test_rows_know_the_open_company_without_a_query(company, jobs, django_assert_num_queries):
    with company_scope(company), django_assert_num_queries(2):
        assert [job.company for job in (*Job.objects.all(), *Job.objects.only("kind"))] == [company] * 2


def test_nothing_is_readable_without_a_company(jobs):
    with pytest.raises(ScopeError):
        list(Job.objects.all())
    with scope(company=None), pytest.raises(ScopeError):
        Job.objects.count()
    with scopes_disabled(), company_scope(None), pytest.raises(ScopeError):
        Job.objects.count()


def test_new_rows_take_the_open_company(in_company, stranger):
    assert Job.objects.create(kind="any").company == in_company
    assert Membership.objects.bulk_create([Membership(user=stranger)])[0].company == in_company


def test_a_row_needs_a_company(stranger):
    with pytest.raises(IsolationError):
        Membership(user=stranger).save()


@pytest.mark.parametrize(
    "write",
    [
        lambda theirs: theirs.save(),
        lambda theirs: theirs.delete(),
        lambda theirs: Job.objects.create(company=theirs.company),
        lambda theirs: Job.objects.bulk_create([Job(company=theirs.company)]),
        lambda theirs: Job.objects.bulk_update([theirs], ["kind"]),
        lambda theirs: Job.objects.update(company=theirs.company),
    ],
)
def test_another_companys_rows_cannot_be_written(company, jobs, write):
    with company_scope(company), pytest.raises(IsolationError):
        write(jobs[1])


def test_a_key_cannot_point_into_another_company(memo, company, jobs):
    ours, theirs = jobs
    with pytest.raises(IsolationError):
        memo.objects.bulk_create([memo(company=company, job_id=theirs.pk)])
    with company_scope(company):
        saved = memo.objects.create(job=ours)
        saved.job_id = theirs.pk
        for write in (
            lambda: memo.objects.create(job=theirs),
            lambda: memo.objects.create(job_id=theirs.pk),
            lambda: memo.objects.update(job=theirs),
            lambda: memo.objects.update(job_id=theirs.pk),
            lambda: memo.objects.bulk_update([saved], ["job"]),
            saved.save,
        ):
            with pytest.raises(IsolationError):
                write()
        assert memo.objects.update(job=ours) == 1
        assert memo.objects.get().job == ours
