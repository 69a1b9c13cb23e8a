-- Reading, writing and failing, with nothing that depends on the mode.
CREATE TABLE t (id INT PRIMARY KEY, name TEXT)
INSERT INTO t VALUES (1, 'a'),
  (2, NULL)
!INSERT INTO t VALUES (1, 'b')
SELECT * FROM t ORDER BY name DESC
!SELECT 1 / 0
?SELECT to_tsvector('cats')
