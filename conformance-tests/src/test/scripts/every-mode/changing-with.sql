-- WITH that changes data.
CREATE TABLE jobs (id INT PRIMARY KEY, state TEXT NOT NULL, tries INT CHECK (tries < 5))
CREATE TABLE done (id INT PRIMARY KEY, state TEXT UNIQUE)
CREATE TABLE notes (job INT REFERENCES jobs (id), note TEXT)
INSERT INTO jobs SELECT n, 's' || n, 0 FROM generate_series(1, 9) n
WITH moved AS (DELETE FROM jobs WHERE id < 3 RETURNING *) INSERT INTO done SELECT id, state FROM moved
-- Every part sees the tables as they were.
WITH bumped AS (UPDATE jobs SET tries = tries + 1 WHERE id < 5 RETURNING id, tries)
 SELECT b.id, b.tries, j.tries, (SELECT sum(tries) FROM jobs) FROM bumped b JOIN jobs j USING (id)
UPDATE jobs SET tries = tries + 1 WHERE id = 3 RETURNING tries, (SELECT sum(tries) FROM jobs)
-- A change runs once and to its end, however much of it is read.
WITH bumped AS (UPDATE jobs SET tries = tries + 1 RETURNING id) SELECT count(*) FROM bumped a, bumped b
WITH bumped AS (UPDATE jobs SET tries = tries + 1 WHERE id > 5 RETURNING 1) SELECT * FROM bumped LIMIT 0
WITH added AS (INSERT INTO notes VALUES (3, 'unread')) SELECT count(*) FROM notes
WITH parent AS (INSERT INTO jobs VALUES (10, 'new', 0) RETURNING id),
 children (n) AS (INSERT INTO notes SELECT id, 'n' || k FROM parent, generate_series(1, 2) k RETURNING note)
 SELECT n, id FROM children, parent
WITH RECURSIVE logged AS (INSERT INTO notes SELECT 4, state FROM gone RETURNING note),
 gone AS (DELETE FROM jobs WHERE id = 9 RETURNING state) TABLE logged
WITH gone AS (WITH last AS (SELECT 8 AS id) DELETE FROM jobs USING last WHERE jobs.id = last.id RETURNING state)
 SELECT state FROM gone UNION ALL SELECT 'more' ORDER BY 1
TABLE jobs
TABLE notes
-- Foreign keys are checked when all the parts have run.
WITH parent AS (DELETE FROM jobs WHERE id = 10 RETURNING id) DELETE FROM notes WHERE job IN (SELECT id FROM parent)
WITH child AS (INSERT INTO notes VALUES (11, 'early') RETURNING job) INSERT INTO jobs SELECT job, 'late', 0 FROM child
-- A row is changed only once.
WITH gone AS (DELETE FROM jobs WHERE id = 7) UPDATE jobs SET state = 'kept' WHERE id >= 6 RETURNING id
WITH gone AS (DELETE FROM jobs WHERE id = 7 RETURNING id) UPDATE jobs SET tries = 0 FROM gone WHERE jobs.id >= gone.id
WITH gone AS (DELETE FROM done WHERE id = 1 RETURNING *) INSERT INTO done SELECT id, state || '!' FROM gone
WITH hit AS (UPDATE done SET state = 'hit' WHERE id = 5 RETURNING id) INSERT INTO done SELECT 5, 'miss' WHERE NOT EXISTS (TABLE hit)
WITH up AS (INSERT INTO done VALUES (5, 'a'), (6, 'b') ON CONFLICT (id) DO UPDATE SET state = excluded.state RETURNING *)
 MERGE INTO jobs j USING up ON j.id = up.id WHEN MATCHED THEN UPDATE SET state = up.state
!WITH hit AS (UPDATE done SET state = 'x' WHERE id = 5 RETURNING id) INSERT INTO done SELECT id, 'y' FROM hit ON CONFLICT (id) DO UPDATE SET state = 'z'
!WITH hit AS (UPDATE done SET state = 'x' WHERE id = 5 RETURNING id) MERGE INTO done d USING hit ON d.id = hit.id WHEN MATCHED THEN DELETE
-- A failure in any part undoes them all.
!WITH moved AS (DELETE FROM jobs WHERE id IN (5, 6) RETURNING *) INSERT INTO done SELECT id, state FROM moved
!WITH moved AS (DELETE FROM jobs WHERE id IN (5, 6) RETURNING *) INSERT INTO done SELECT id + 20, 'same' FROM moved
!WITH gone AS (DELETE FROM done RETURNING id) SELECT 1 / (id - 6) FROM gone
!WITH bad AS (UPDATE jobs SET tries = 5) DELETE FROM done
!WITH parent AS (DELETE FROM jobs WHERE id = 3) DELETE FROM done
!WITH gone AS (DELETE FROM done) INSERT INTO done VALUES (2, 'again')
!WITH gone AS (DELETE FROM done) TABLE gone
!SELECT * FROM (WITH gone AS (DELETE FROM done RETURNING id) TABLE gone) g
!CREATE VIEW emptied AS WITH gone AS (DELETE FROM done RETURNING id) TABLE gone
!WITH RECURSIVE again AS (INSERT INTO done SELECT * FROM again RETURNING *) SELECT 1
TABLE jobs
TABLE done
TABLE notes
BEGIN
INSERT INTO jobs VALUES (12, 'pending', 0)
WITH moved AS (DELETE FROM jobs WHERE id = 12 RETURNING *), kept AS (INSERT INTO done SELECT id, state FROM moved)
 SELECT (SELECT count(*) FROM jobs), (SELECT count(*) FROM done)
SELECT (SELECT count(*) FROM jobs), (SELECT count(*) FROM done)
ROLLBACK
TABLE done
