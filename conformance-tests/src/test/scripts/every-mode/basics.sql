-- Reading, writing and failing, with nothing that depends on the mode.
CREATE TABLE t (id INT PRIMARY KEY, name TEXT)
INSERT INTO t VALUES (1, 'a'),
  (2, NULL)
!INSERT INTO t VALUES (1, 'b')
SELECT * FROM t ORDER BY name DESC
!SELECT 1 / 0
?SELECT to_tsvector('cats')
-- A row beside a subquery
SELECT id, (id, name) = (SELECT 1, 'a'), (id, 1) < (SELECT 2, 0), (id, 1) = (SELECT 1, 1 WHERE false) FROM t
SELECT id, (id, name) > ALL (SELECT 1, 'A'), (id, name) <> ANY (SELECT id, name FROM t), (id, 0) >= ANY (SELECT id, 1 FROM t) FROM t
!SELECT (1, 2) = (SELECT id, 1 FROM t)
!SELECT (1, 2) < (SELECT 1, 2, 3)
SELECT pg_typeof(id) = 'int4'::regtype, pg_typeof(id) = 'int8'::regtype FROM t
BEGIN ISOLATION LEVEL READ COMMITTED
DELETE FROM t WHERE id = 1
ABORT
START TRANSACTION READ WRITE
DELETE FROM t WHERE id = 2
END
SELECT id FROM t
