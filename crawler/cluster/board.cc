#include "crawler/cluster/board.h"

#include <fmt/core.h>

#include "base/built_in.h"
#include "base/codec.h"
#include "base/error.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// The column secret_origins holds what a job needs of a worker, and what a worker has.
// A task's key is stored as a digest, because an index cannot hold a long text.
constexpr const char* kTables = R"sql(DO $$ BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('sitepath'));
  IF to_regclass('sitepath_jobs') IS NOT NULL THEN RETURN; END IF;
  CREATE TABLE sitepath_jobs(
    id bigserial PRIMARY KEY, owner text UNIQUE NOT NULL, run text NOT NULL, version text NOT NULL,
    settings bytea NOT NULL, secret_origins text[] NOT NULL, alive_until timestamptz NOT NULL);
  CREATE TABLE sitepath_workers(
    name text PRIMARY KEY, version text NOT NULL, secret_origins text[] NOT NULL,
    alive_until timestamptz NOT NULL);
  CREATE TABLE sitepath_hosts(
    host text PRIMARY KEY, job bigint, fence bigserial UNIQUE,
    held_until timestamptz NOT NULL DEFAULT '-infinity');
  CREATE TABLE sitepath_tasks(
    id bigserial PRIMARY KEY, job bigint NOT NULL REFERENCES sitepath_jobs ON DELETE CASCADE,
    key text NOT NULL, host text NOT NULL, task bytea NOT NULL, visit bytea, UNIQUE(job, key));
  CREATE INDEX ON sitepath_tasks(job, host, id) WHERE visit IS NULL;
  CREATE INDEX ON sitepath_tasks(job, id) WHERE visit IS NOT NULL;
END $$)sql";

const std::string kLease = fmt::format("{} seconds", kLeaseSeconds);

template <class Content>
std::vector<Board::Posted<Content>> decoded(const std::vector<Postgres::Row>& rows) {
  std::vector<Board::Posted<Content>> all;
  all.reserve(rows.size());
  for (const Postgres::Row& row : rows) all.push_back({row[0], decode<Content>(row[1])});
  return all;
}

// An array of one thing about each item.
template <class Items, class Part>
std::string array_of(const Items& items, const Part& part) {
  std::vector<std::string> parts;
  parts.reserve(items.size());
  for (const auto& item : items) parts.emplace_back(std::invoke(part, item));
  return sql_array(parts);
}

}  // namespace

std::string cluster_version() { return std::string(SITEPATH_VERSION "+").append(reader_digest()); }

std::string leased_host(const Task& task) { return std::string(authority_of(task.url)); }

Board::Board(std::string url) : postgres_(std::move(url)) { postgres_.run(kTables); }

std::string Board::open_job(const std::string& owner, const std::string& run,
                            const JobSettings& settings) {
  std::vector<std::string> needs;
  if (settings.needs_secrets) needs = settings.fetch.own_origins;
  if (settings.parse.render.is_on) needs.emplace_back(kHasBrowser);
  postgres_.run(R"sql(
    WITH old AS (
      DELETE FROM sitepath_jobs
      WHERE (owner = $1 AND (run, version, settings, secret_origins) != ($2, $3, $4, $5::text[]))
        OR alive_until < now() - interval '1 day'
      RETURNING id)
    UPDATE sitepath_hosts SET held_until = least(held_until, now() + interval '2 seconds')
    WHERE job IN (SELECT id FROM old))sql",
                {owner, run, cluster_version(), bytea(encode(settings)), sql_array(needs)});
  return postgres_.run(
      R"sql(
    INSERT INTO sitepath_jobs VALUES(DEFAULT, $1, $2, $3, $4, $5, now() + $6::interval)
    ON CONFLICT(owner) DO UPDATE SET alive_until = excluded.alive_until RETURNING id::text)sql",
      {owner, run, cluster_version(), bytea(encode(settings)), sql_array(needs), kLease})[0][0];
}

Board::Service Board::keep_job_alive(const std::string& job,
                                     const std::vector<std::string>& hosts) {
  // Another job, as it ended, may have removed a host that this one needs too.
  const std::vector<Postgres::Row> rows = postgres_.run(R"sql(
    WITH hosts AS (INSERT INTO sitepath_hosts(host) SELECT unnest($2::text[]) ORDER BY 1 ON CONFLICT DO NOTHING)
    UPDATE sitepath_jobs j SET alive_until = now() + $3::interval WHERE id = $1
    RETURNING EXISTS(SELECT FROM sitepath_workers w WHERE w.alive_until > now()
      AND w.version = j.version AND w.secret_origins @> j.secret_origins)::text,
      (SELECT bool_or(job = $1) FROM sitepath_hosts WHERE held_until > now())::text)sql",
                                                        {job, sql_array(hosts), kLease});
  if (rows.empty())
    throw Unfinished(
        "the job has been removed from PostgreSQL; the same command goes on from here");
  if (rows[0][0] != "true") return Service::kNoWorker;
  if (rows[0][1].empty()) return Service::kIdle;
  return rows[0][1] == "true" ? Service::kServed : Service::kQueued;
}

void Board::post_tasks(const std::string& job, const std::vector<Task>& tasks) {
  postgres_.run(R"sql(
    WITH hosts AS (INSERT INTO sitepath_hosts(host) SELECT DISTINCT unnest($3::text[]) ORDER BY 1 ON CONFLICT DO NOTHING)
    INSERT INTO sitepath_tasks(job, key, host, task)
    SELECT $1, encode(sha256(key), 'base64'), host, task
    FROM unnest($2::bytea[], $3::text[], $4::bytea[]) AS posted(key, host, task)
    ON CONFLICT DO NOTHING)sql",
                {job, array_of(tasks, [](const Task& task) { return bytea(key_of(task)); }),
                 array_of(tasks, leased_host),
                 array_of(tasks, [](const Task& task) { return bytea(encode(task)); })});
}

std::vector<Board::Posted<Visit>> Board::visits(const std::string& job) {
  return decoded<Visit>(
      postgres_.run("SELECT id::text, visit FROM sitepath_tasks t WHERE job = $1 AND visit IS NOT "
                    "NULL ORDER BY t.id LIMIT 500",
                    {job}));
}

void Board::remove_tasks(const Ids& tasks) {
  postgres_.run("DELETE FROM sitepath_tasks WHERE id = ANY($1)", {sql_array(tasks)});
}

void Board::remove_job(const std::string& job) {
  postgres_.run("DELETE FROM sitepath_jobs WHERE id = $1", {job});
}

void Board::remove_hosts(const std::string& job, double pause_seconds) {
  postgres_.run(R"sql(
    DELETE FROM sitepath_hosts h WHERE (job = $1 OR held_until < now()) AND NOT EXISTS(
      SELECT FROM sitepath_jobs j WHERE (
        SELECT true FROM sitepath_tasks t WHERE t.job = j.id AND t.host = h.host AND visit IS NULL
        ORDER BY t.id LIMIT 1)))sql",
                {job});
  postgres_.run(
      "UPDATE sitepath_hosts SET held_until = now() + make_interval(secs => $2) WHERE job = $1",
      {job, std::to_string(pause_seconds)});
}

void Board::keep_worker_alive(const std::string& worker,
                              const std::vector<std::string>& abilities) {
  postgres_.run(R"sql(
    WITH dead AS (DELETE FROM sitepath_workers WHERE alive_until < now() AND name != $1)
    INSERT INTO sitepath_workers VALUES($1, $2, $3, now() + $4::interval)
    ON CONFLICT(name) DO UPDATE
    SET alive_until = excluded.alive_until, secret_origins = excluded.secret_origins)sql",
                {worker, cluster_version(), sql_array(abilities), kLease});
}

void Board::remove_worker(const std::string& worker) {
  postgres_.run("DELETE FROM sitepath_workers WHERE name = $1", {worker});
}

std::vector<Board::Posted<JobSettings>> Board::open_jobs(const std::string& worker) {
  return decoded<JobSettings>(postgres_.run(R"sql(
    SELECT j.id::text, settings FROM sitepath_jobs j, sitepath_workers w
    WHERE w.name = $1 AND w.version = j.version AND w.secret_origins @> j.secret_origins
      AND j.alive_until > now() AND EXISTS(SELECT FROM sitepath_hosts h WHERE held_until < now() AND (
        SELECT true FROM sitepath_tasks t WHERE t.job = j.id AND t.host = h.host AND visit IS NULL
        ORDER BY t.id LIMIT 1))
    ORDER BY j.id)sql",
                                            {worker}));
}

std::vector<Board::Lease> Board::lease_hosts(const std::string& job, size_t most) {
  std::vector<Lease> leases;
  for (const Postgres::Row& row : postgres_.run(R"sql(
    WITH free AS (
      SELECT host FROM sitepath_hosts h WHERE held_until < now()
        AND EXISTS(SELECT FROM sitepath_jobs WHERE id = $1 AND alive_until > now())
        AND (SELECT true FROM sitepath_tasks t WHERE t.job = $1 AND t.host = h.host AND visit IS NULL
             ORDER BY t.id LIMIT 1)
      LIMIT $2 FOR UPDATE SKIP LOCKED)
    UPDATE sitepath_hosts h SET job = $1, fence = DEFAULT, held_until = now() + $3::interval
    FROM free WHERE h.host = free.host RETURNING h.host, fence::text)sql",
                                                {job, std::to_string(most), kLease}))
    leases.push_back({row[0], row[1]});
  return leases;
}

Board::Ids Board::renew(const Ids& fences) {
  Ids held;
  for (const Postgres::Row& row : postgres_.run(R"sql(
    UPDATE sitepath_hosts h SET held_until = now() + $2::interval FROM sitepath_jobs j
    WHERE fence = ANY($1) AND held_until > now() AND j.id = h.job AND alive_until > now()
    RETURNING fence::text)sql",
                                                {sql_array(fences), kLease}))
    held.push_back(row[0]);
  return held;
}

void Board::release(const Ids& fences, double pause_seconds) {
  postgres_.run(
      "UPDATE sitepath_hosts SET fence = DEFAULT, held_until = now() + make_interval(secs => $2) "
      "WHERE fence = ANY($1)",
      {sql_array(fences), std::to_string(pause_seconds)});
}

std::vector<Board::Posted<Task>> Board::tasks(const std::string& job,
                                              const std::vector<Lease>& leases, size_t most_each) {
  return decoded<Task>(
      postgres_.run(R"sql(
    SELECT t.id::text, task FROM unnest($2::text[], $3::bigint[]) AS lease(host, last_task), LATERAL (
      SELECT id, task FROM sitepath_tasks WHERE job = $1 AND host = lease.host AND visit IS NULL AND id > last_task
      ORDER BY id LIMIT $4) t
    ORDER BY t.id)sql",
                    {job, array_of(leases, &Lease::host), array_of(leases, &Lease::last_task),
                     std::to_string(most_each)}));
}

void Board::post_visits(const std::vector<Posted<Visit>>& visits, const Ids& fences) {
  // The lock keeps a lease from passing to another while its visits are written.
  postgres_.run(
      R"sql(
    WITH held AS (SELECT host, job FROM sitepath_hosts WHERE fence = ANY($3) AND held_until > now() FOR SHARE)
    UPDATE sitepath_tasks t SET visit = done.visit FROM unnest($1::bigint[], $2::bytea[]) AS done(id, visit)
    WHERE t.id = done.id AND t.id = ANY($1) AND (t.host, t.job) IN (SELECT * FROM held))sql",
      {array_of(visits, &Posted<Visit>::id),
       array_of(visits, [](const Posted<Visit>& each) { return bytea(encode(each.content)); }),
       sql_array(fences)});
}

}  // namespace sitepath
