-- The clauses of MySQL's SELECT.
CREATE TABLE emp (id INT PRIMARY KEY, name VARCHAR(20), pay INT, dept INT, KEY by_dept (dept))
INSERT INTO emp VALUES (101, 'Ann', 7, 1), (102, 'Bob', NULL, 2), (103, 'cy', 20, NULL), (104, 'Di', 5, 1)
SELECT 1 FROM DUAL
SELECT 1 FROM dual WHERE EXISTS (SELECT 1 FROM emp WHERE id = 7)
SELECT count(*) FROM DUAL
INSERT INTO emp (id, name) SELECT 101, 'x' FROM DUAL WHERE NOT EXISTS (SELECT 1 FROM emp WHERE id = 101)

-- Modifiers and hints
SELECT SQL_NO_CACHE name FROM emp WHERE id = 101
SELECT HIGH_PRIORITY STRAIGHT_JOIN SQL_BIG_RESULT SQL_BUFFER_RESULT * FROM emp
SELECT SQL_SMALL_RESULT DISTINCT dept FROM emp
SELECT DISTINCT SQL_NO_CACHE dept FROM emp
SELECT DISTINCTROW dept FROM emp
SELECT id FROM emp USE INDEX (by_dept) WHERE dept = 1
SELECT e.id FROM emp e FORCE KEY FOR ORDER BY (PRIMARY, by_dept) IGNORE INDEX FOR JOIN (by_dept) ORDER BY e.id
SELECT count(*) FROM emp AS a USE INDEX () JOIN emp b IGNORE INDEX (PRIMARY) ON a.id = b.id

-- FOUND_ROWS
SELECT SQL_CALC_FOUND_ROWS id FROM emp WHERE id > 101 ORDER BY id LIMIT 1, 1
SELECT FOUND_ROWS()
SELECT SQL_CALC_FOUND_ROWS DISTINCT dept FROM emp WHERE id <> 102 LIMIT 0
SELECT FOUND_ROWS()
SELECT SQL_CALC_FOUND_ROWS dept, count(*) FROM emp GROUP BY dept ORDER BY dept LIMIT 1
SELECT FOUND_ROWS()
SELECT SQL_CALC_FOUND_ROWS id FROM emp UNION ALL SELECT id FROM emp ORDER BY id LIMIT 2
SELECT FOUND_ROWS()
SELECT id FROM emp ORDER BY id LIMIT 2
SELECT FOUND_ROWS()
SELECT id FROM emp ORDER BY id LIMIT 2, 18446744073709551615

-- Joins
SELECT count(*) FROM emp a JOIN emp b
SELECT a.id, b.id FROM emp a INNER JOIN emp b WHERE a.id + 1 = b.id
SELECT count(*) FROM emp a JOIN emp b JOIN emp c ON a.id = c.id
SELECT count(*) FROM emp a JOIN emp b LEFT JOIN emp c ON a.id = c.dept, emp d
SELECT a.id, b.id FROM emp a CROSS JOIN emp b ON a.dept = b.dept
SELECT a.id, b.id FROM emp a STRAIGHT_JOIN emp b ON a.dept = b.dept STRAIGHT_JOIN emp c WHERE c.id = 101
SELECT a.id, c.id FROM emp a LEFT JOIN (emp b, emp c) ON (a.dept = b.dept AND b.id + 3 = c.id)

-- Order and grouping
SELECT id FROM emp ORDER BY pay
SELECT DISTINCT dept FROM emp ORDER BY -dept
SELECT DISTINCT name FROM emp ORDER BY LOWER(name) DESC
SELECT id FROM emp ORDER BY pay DESC
SELECT id, row_number() OVER (ORDER BY pay) FROM emp
SELECT dept, name, sum(pay) FROM emp GROUP BY dept, name WITH ROLLUP
SELECT dept, count(*) FROM emp GROUP BY dept WITH ROLLUP LIMIT 1
SELECT dept AS d, count(*) FROM emp GROUP BY d WITH ROLLUP LIMIT 3, 1
SELECT dept, count(*) FROM emp GROUP BY 1 WITH ROLLUP LIMIT 2, 2
SELECT id, pay + 1 AS more FROM emp HAVING more > 7
SELECT count(*) AS n FROM emp HAVING n > 7

-- Aliases, and words that MySQL does not reserve
SELECT id 'key', name AS 'the name', pay + 1 "more" FROM emp ORDER BY `key`
SELECT x.total, x.who FROM (SELECT pay * 2 'total', name 'who' FROM emp) x
SELECT t.end, end + full, any, some, ilike, CASE WHEN end > 0 THEN end END FROM (SELECT 1 AS end, 2 full, 3 any, 4 AS some, 5 ilike) t ORDER BY end
SELECT id FROM emp WHERE id > ANY (SELECT id FROM emp) ORDER BY id LIMIT 1 OFFSET 1

-- Locks
SELECT name FROM emp WHERE id = 101 LOCK IN SHARE MODE
SELECT max(id) FROM emp FOR UPDATE
SELECT DISTINCT dept FROM emp LOCK IN SHARE MODE
SELECT e.id FROM emp e JOIN (SELECT min(id) AS id FROM emp) m ON m.id = e.id FOR UPDATE
SELECT id FROM emp ORDER BY id LIMIT 1 FOR UPDATE WAIT 5
CREATE VIEW paid AS SELECT * FROM emp WHERE pay > 0
?SELECT id FROM paid FOR UPDATE
SELECT `T`.`id`, `ID` + 1 AS `Next one` FROM (SELECT 1 AS `Id`) `T` ORDER BY `next ONE`

-- In HAVING, a key of ROLLUP wins over an alias of its name.
SELECT IFNULL(g, 9) AS g, COUNT(*) FROM (SELECT 1 AS g UNION ALL SELECT 2) AS t GROUP BY g WITH ROLLUP HAVING g IS NOT NULL;
