-- Clauses that the native mode reads in another way.
CREATE TABLE pets (id INT PRIMARY KEY, kind TEXT, age INT)
INSERT INTO pets VALUES (1, 'cat', 3), (2, 'cat', 9), (3, 'dog', 5)
SELECT FROM pets
SELECT p.id FROM ONLY pets JOIN ONLY (pets) p USING (id), pets * q WHERE q.id = 1
TABLE ONLY pets
UPDATE ONLY pets SET age = age + 1 WHERE id = 3
DELETE FROM ONLY pets p WHERE p.id = 4
SELECT 'cat' = CASE WHEN age > 4 THEN kind END FROM pets
SELECT kind AS k, count(*) FROM pets GROUP BY k ORDER BY k
UPDATE pets p SET age = n FROM (VALUES (1, 4)) v (pet, n) WHERE id = pet RETURNING *
!UPDATE pets SET age = 1 FROM pets other WHERE false RETURNING id
!SELECT kind, sum(age) FROM pets GROUP BY kind HAVING age > 7
!SELECT kind, sum(age) AS total FROM pets GROUP BY kind HAVING total > 7
!SELECT age AS years FROM pets ORDER BY years + 1
!SELECT age AS years FROM pets GROUP BY years + 1
!SELECT id FROM pets ORDER BY 1.5
!SELECT id FROM pets ORDER BY NULL
!SELECT TOP 1 id FROM pets
!SELECT id FROM pets LIMIT 1, 2
!SELECT id FROM pets LIMIT 1 SKIP 2
!SELECT kind FROM pets GROUP BY kind WITH ROLLUP
!SELECT id FROM pets WHERE kind REGEXP 'c'
!SELECT * FROM (SELECT 1)
!UPDATE pets SET pets.age = 1
!UPDATE pets SET (age) = (1)
!DELETE pets
!INSERT INTO pets SET id = 9
!INSERT INTO pets () VALUES ()
!INSERT INTO pets VALUES (1) ON DUPLICATE KEY UPDATE age = 1
!INSERT INTO pets VALUES (1) ON CONFLICT DO UPDATE SET age = 1
!INSERT INTO pets VALUES (1) ON CONFLICT (id) DO UPDATE SET age = age + 1
!MERGE INTO pets USING (SELECT 1 AS n) s ON id = n WHEN MATCHED THEN DELETE WHEN MATCHED AND n > 0 THEN DO NOTHING
!WITH RECURSIVE a (n) AS (SELECT 1 UNION SELECT id FROM pets WHERE id IN (SELECT n FROM a)) TABLE a
!WITH RECURSIVE a (n) AS (SELECT 1 UNION SELECT id FROM pets LEFT JOIN a ON n = id) TABLE a
!WITH RECURSIVE a (n) AS (SELECT 1 UNION SELECT max(n) FROM a) TABLE a
!WITH RECURSIVE a (n) AS (SELECT 1 UNION SELECT n + 0.5 FROM a WHERE n < 3) TABLE a
!UPDATE pets SET age = 0 RETURNING 1 / age
!INSERT INTO pets VALUES (4, NULL, 0) RETURNING 1 / age
SELECT x, pg_typeof(x)::text FROM (SELECT 'a' AS x) s
SELECT 1 FROM pets WHERE 1 / (age - age) = 1 HAVING true
!SELECT 1 FROM pets WINDOW w AS (), w AS ()
!INSERT pets VALUES (9)
TABLE pets
!SELECT id FROM pets FOR UPDATE OF owners
