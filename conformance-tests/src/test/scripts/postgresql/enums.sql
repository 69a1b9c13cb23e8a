CREATE TYPE public.mood AS ENUM ('sad', 'ok', 'happy')
ALTER TYPE public.mood OWNER TO CURRENT_USER
!CREATE TYPE mood AS ENUM ('a')
CREATE TABLE p (id INT PRIMARY KEY, m public.mood DEFAULT 'ok'::public.mood, past mood[])
INSERT INTO p VALUES (1, 'happy', '{sad,ok}'), (2, 'sad', ARRAY['happy']::mood[]), (3, DEFAULT, NULL), (4, NULL, NULL)
!INSERT INTO p VALUES (5, 'Happy')
!INSERT INTO p VALUES (5, 'ok', '{nope}')
!UPDATE p SET m = 'nope'
!SELECT * FROM p WHERE m = 'nope'
!SELECT 'nope'::mood
!SELECT 'a'::absent
SELECT id, m FROM p ORDER BY m DESC
SELECT id FROM p ORDER BY m::text
SELECT id FROM p WHERE m > 'sad'
SELECT id FROM p WHERE m BETWEEN 'sad' AND 'ok' OR m IN ('happy')
SELECT a.id, b.id FROM p a JOIN p b ON a.m < b.m
SELECT id FROM p WHERE m > ALL (SELECT m FROM p WHERE id IN (2, 3))
SELECT id FROM p WHERE m >= ANY (past)
SELECT id FROM p WHERE coalesce(m, 'happy') > 'ok'
SELECT min(m), max(m), array_agg(m ORDER BY m)::text, max(m) > 'ok', percentile_disc(0.4) WITHIN GROUP (ORDER BY m) FROM p
SELECT id, rank() OVER (ORDER BY m), max(m) OVER (ORDER BY id), lag(m) OVER (ORDER BY id) < 'ok' FROM p
SELECT m FROM p UNION SELECT 'sad' ORDER BY 1
SELECT DISTINCT m FROM p ORDER BY m
SELECT id, greatest(m, 'ok'), least(m, 'ok'), pg_typeof(m)::text FROM p
SELECT 'happy'::mood > 'sad'::mood, CAST('ok'::text AS mood), enum_first(NULL::mood), enum_last(NULL::mood)
SELECT enum_range(NULL::mood)::text, enum_range('ok'::mood, NULL)::text
SELECT m FROM unnest(enum_range(NULL::mood)) m ORDER BY m
CREATE VIEW glad AS SELECT id, m FROM p WHERE m > 'sad'::mood
ALTER TYPE mood ADD VALUE 'meh' BEFORE 'ok'
ALTER TYPE mood ADD VALUE IF NOT EXISTS 'meh'
!ALTER TYPE mood ADD VALUE 'meh'
!ALTER TYPE mood ADD VALUE 'x' AFTER 'nope'
UPDATE p SET m = 'meh' WHERE id = 4
ALTER TYPE mood RENAME VALUE 'ok' TO 'fine'
ALTER TYPE mood RENAME TO feeling
INSERT INTO p (id) VALUES (5)
SELECT id, m, past::text FROM p ORDER BY m, id
SELECT * FROM glad ORDER BY m, id
DROP VIEW glad
!DROP TYPE feeling
CREATE TYPE mood AS ENUM ('happy', 'fine', 'meh', 'sad')
ALTER TABLE p ALTER m DROP DEFAULT, ALTER m TYPE mood USING m::text::mood
SELECT id FROM p ORDER BY m, id
DROP TYPE feeling CASCADE
SELECT * FROM p
CREATE CAST (varchar AS mood) WITH INOUT AS IMPLICIT
CREATE CAST (mood AS varchar) WITH INOUT AS IMPLICIT
UPDATE p SET m = 'sad'::varchar WHERE id = 1
COMMENT ON TYPE mood IS 'a word'
DROP TYPE IF EXISTS feeling
!DROP TYPE feeling
?CREATE TYPE pair AS (a INT, b INT)
?CREATE FUNCTION one() RETURNS INT LANGUAGE sql AS 'SELECT 1'
