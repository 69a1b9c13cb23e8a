CREATE TABLE People (ID INT PRIMARY KEY, FullName TEXT, "Nick" TEXT, Active BOOLEAN, Tags TEXT[])
INSERT INTO PEOPLE VALUES (1, 'Ada', 'a', true, '{x,y}')
SELECT "id", "fullname", "Nick" FROM "people"
!SELECT "FullName" FROM people
!SELECT * FROM "People"
!SELECT id FROM people WHERE fullname = "Ada"
!SELECT sum('id'::text) FROM people
!SELECT id FROM people WHERE active = 1
!INSERT INTO people (id, active) VALUES (9, 1)
SELECT tags [id] FROM people
SELECT "total" FROM (SELECT 1 AS Total) t
SELECT public.people.id FROM public.people
SELECT current_schema, current_schemas(true)::text, user = current_user
-- States
!SELECT 'x'::int
!SELECT 'x'::date
!SELECT '{'::jsonb
!SELECT date '2024-01-01'::int
!SELECT nosuch(1)
!SELECT make_date(year => 1, year => 2)
!SELECT make_date(nosuch => 1)
-- An error aborts the transaction.
BEGIN
INSERT INTO people (id) VALUES (2)
!INSERT INTO people (id) VALUES (2)
!SELECT 1
!SAVEPOINT s
COMMIT
SELECT id FROM people
BEGIN
INSERT INTO people (id) VALUES (3)
SAVEPOINT s
INSERT INTO people (id) VALUES (4)
!SELEC 1
!RELEASE s
ROLLBACK TO s
INSERT INTO people (id) VALUES (5)
COMMIT
SELECT id FROM people
BEGIN
!SELECT 1 / (id - 5) FROM people
!INSERT INTO people (id) VALUES (6)
ROLLBACK
-- The clock stands still in a transaction.
BEGIN
INSERT INTO people (id, fullname) VALUES (7, now())
SELECT count(*) FROM generate_series(1, 20000)
SELECT fullname::timestamptz = now(), statement_timestamp() > now() FROM people WHERE id = 7
ROLLBACK
