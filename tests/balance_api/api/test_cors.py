from tests.balance_api.world import API

ORIGIN = "https://app.example.org"
PREFLIGHT = {"Origin": ORIGIN, "Access-Control-Request-Method": "POST"}


def test_no_origin_is_allowed_by_default(client):
    answer = client.options(f"{API}/repetitions/", headers=PREFLIGHT)
    assert "Access-Control-Allow-Origin" not in answer


def test_a_listed_origin_may_upload_and_read_errors_but_not_use_the_admin(db, client, settings):
    settings.CORS_ALLOWED_ORIGINS = [ORIGIN]
    preflight = client.options(f"{API}/repetitions/", headers=PREFLIGHT)
    assert preflight["Access-Control-Allow-Origin"] == ORIGIN
    assert "idempotency-key" in preflight["Access-Control-Allow-Headers"]
    assert "Access-Control-Allow-Credentials" not in preflight

    refusal = client.get(f"{API}/repetitions/", headers={"Origin": ORIGIN})
    assert "Retry-After" in refusal["Access-Control-Expose-Headers"]
    assert "Access-Control-Allow-Origin" not in client.options("/admin/", headers=PREFLIGHT)
