-- The less common clauses of a query.
CREATE TABLE points (id INT PRIMARY KEY, x INT, y INT)
INSERT INTO points SELECT n, n % 3, nullif(n % 2, 0) FROM generate_series(1, 8) n
SELECT id FROM points ORDER BY x USING >, y USING < NULLS FIRST, id USING >
SELECT string_agg(id::text, '' ORDER BY id USING >) FROM points
SELECT j.x, j.*, a.id, b.id FROM points a JOIN points b USING (x) AS j WHERE a.id < 3
!SELECT j.id FROM points a JOIN points b USING (x) AS j
!SELECT 1 FROM points a JOIN points b USING (x) AS a
SELECT count(*) FROM points NATURAL INNER JOIN (SELECT 1 AS z UNION SELECT 2) o
SELECT * FROM points NATURAL INNER JOIN (SELECT 1 AS x) o
SELECT 0, 0, 0 UNION ALL TABLE points ORDER BY 1
TABLE points EXCEPT TABLE points
WITH few AS (SELECT 2 UNION SELECT 3) SELECT id FROM (TABLE points) p WHERE id IN (TABLE few)
TABLE points ORDER BY id DESC LIMIT 2
!TABLE points WHERE id = 1
SELECT count(*) FROM (SELECT FROM points) p WHERE EXISTS (SELECT FROM points WHERE id = 2)
SELECT count(*) FROM (SELECT FROM points WHERE false UNION SELECT FROM points WHERE false) p
SELECT count(*) FROM (SELECT FROM points UNION SELECT) p

SELECT x, y, count(*) FROM points GROUP BY DISTINCT ROLLUP (x, y), ROLLUP (x)
SELECT x, y, count(*) FROM points GROUP BY ALL ROLLUP (x, y), ROLLUP (x)
SELECT x, (SELECT grouping(x) + 10) FROM points GROUP BY ROLLUP (x)
SELECT current_date IS NULL, count(*) FROM points GROUP BY ROLLUP (current_date)
SELECT (current_date - 1) IS NULL, count(*) FROM points GROUP BY CUBE (current_date - 1) HAVING (current_date - 1) IS NULL

SELECT id, sum(id) OVER (ORDER BY id ROWS (SELECT max(x) FROM points) PRECEDING) FROM points
SELECT id, sum(id) OVER (ORDER BY id RANGE BETWEEN CURRENT ROW AND (SELECT 1) + 1 FOLLOWING) FROM points
SELECT x, (SELECT max(s) FROM (SELECT sum(id) OVER (ORDER BY id ROWS o.x PRECEDING) AS s FROM points) i) FROM points o
!SELECT sum(id) OVER (ORDER BY id ROWS (SELECT -1) PRECEDING) FROM points
!SELECT sum(id) OVER (ORDER BY id ROWS NULL PRECEDING) FROM points
!SELECT sum(id) OVER (ORDER BY id ROWS x PRECEDING) FROM points
!SELECT sum(id) OVER (ORDER BY id RANGE -1 PRECEDING) FROM points
!SELECT sum(id) OVER (GROUPS 1 PRECEDING) FROM points
!SELECT id FROM points WHERE rank() OVER () = 1
!SELECT 1 FROM points GROUP BY rank() OVER ()
!SELECT ntile(0) OVER () FROM points
!SELECT nth_value(id, 0) OVER () FROM points
!SELECT id FROM points LIMIT (SELECT -1)
!SELECT id FROM points OFFSET (SELECT -1)
!SELECT id FROM points LIMIT -1
!SELECT id FROM points ORDER BY 2
!SELECT DISTINCT x FROM points ORDER BY y
!SELECT DISTINCT ON (x) id FROM points ORDER BY y
!SELECT * FROM points p (a, b, c, d)

WITH RECURSIVE doubled AS (SELECT n * 2 AS n FROM counted), counted (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counted WHERE n < 3)
 SELECT n FROM doubled
WITH RECURSIVE a AS (SELECT count(*) FROM points), points AS (SELECT 1) TABLE a
WITH RECURSIVE a (n) AS (WITH a (n) AS (SELECT 5) SELECT 1 UNION ALL SELECT n FROM a) TABLE a
!WITH RECURSIVE a AS (TABLE b), b AS (TABLE a) TABLE a
!WITH RECURSIVE a (n) AS (SELECT n FROM a UNION ALL SELECT 1) TABLE a
!WITH RECURSIVE a (n) AS (SELECT 1 INTERSECT SELECT n FROM a) TABLE a
!WITH RECURSIVE a (n) AS (SELECT 1 UNION SELECT a.n FROM a, a b) TABLE a
!WITH a AS (SELECT 1), a AS (SELECT 2) TABLE a

SELECT count(*) FROM points TABLESAMPLE BERNOULLI (100)
SELECT count(*) FROM points p TABLESAMPLE SYSTEM (50 - 50) REPEATABLE (1 + 1) JOIN points q ON p.id = q.id
SELECT id FROM points TABLESAMPLE BERNOULLI (50) REPEATABLE (7) EXCEPT SELECT a FROM points p (a) TABLESAMPLE BERNOULLI (50) REPEATABLE (7)
SELECT share, (SELECT count(*) FROM points TABLESAMPLE BERNOULLI (share)) FROM (VALUES (0), (100)) v (share)
!SELECT * FROM points TABLESAMPLE BERNOULLI (101)
!SELECT * FROM points TABLESAMPLE BERNOULLI (NULL)
!SELECT * FROM points TABLESAMPLE BERNOULLI (1) REPEATABLE (NULL)
!SELECT * FROM points TABLESAMPLE lottery (1)
!SELECT * FROM (TABLE points) p TABLESAMPLE BERNOULLI (1)
!WITH p AS (TABLE points) SELECT * FROM p TABLESAMPLE BERNOULLI (1)
!DELETE FROM points TABLESAMPLE BERNOULLI (1)

WITH odd AS (SELECT * FROM points WHERE y = 1) SELECT id, x IS DISTINCT FROM 1 AS other INTO TABLE chosen FROM odd UNION ALL SELECT 0, NULL
TABLE chosen
!SELECT 1 INTO chosen
!SELECT * FROM (SELECT 1 INTO nested) n

SELECT * FROM ROWS FROM (generate_series(1, 2), unnest(ARRAY['a', 'b', 'c'])) WITH ORDINALITY AS r (n, letter, place)
SELECT DISTINCT ON (x) x, id, generate_series(1, 2) FROM points ORDER BY x, id DESC
SELECT DISTINCT ON (x, x) x, id FROM points ORDER BY x, id
SELECT p.id, count(s.*) FROM points p LEFT JOIN (SELECT NULL::int AS nothing, id FROM points WHERE id < 3) s USING (id) GROUP BY p.id
SELECT string_agg(a || '' || b, ' ') FROM generate_series(1, 2) a, generate_series(4, 5) b
SELECT id FROM points WHERE id = ANY ((SELECT array_agg(x) FROM points)::int[]) OR id > ALL ((SELECT array_agg(x) FROM points) || 7)
SELECT cardinality(ARRAY(VALUES (1), (2))), substring('abcdef' FOR (1 + 1)), substring('abcdef' FOR 2 FROM 3), substring(('abcdef') FROM (2) FOR 1)
INSERT INTO chosen (VALUES (20, true), (21, false))
SELECT id, count(*) OVER (ORDER BY TIME '22:00' + id * INTERVAL '20 minutes' RANGE BETWEEN CURRENT ROW AND '3 hours' FOLLOWING) FROM points
SELECT id, count(*) OVER (ORDER BY id * INTERVAL '1 day' DESC RANGE INTERVAL '36 hours' PRECEDING) FROM points
WITH v (n) AS (VALUES ('-Infinity'::float8), (1), ('Infinity'), ('NaN'))
 SELECT count(*) OVER (ORDER BY n RANGE BETWEEN 'Infinity' PRECEDING AND 'Infinity' FOLLOWING),
 count(*) OVER (ORDER BY n DESC RANGE BETWEEN 'Infinity' FOLLOWING AND 'Infinity' FOLLOWING) FROM v ORDER BY n
!SELECT count(*) OVER (ORDER BY id::float8 RANGE 'NaN' PRECEDING) FROM points
INSERT INTO points VALUES (generate_series(20, 22), DEFAULT, 1) RETURNING *
!INSERT INTO points VALUES (generate_series(30, 31)), (32)
!INSERT INTO points VALUES (count(*))
