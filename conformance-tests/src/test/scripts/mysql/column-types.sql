-- Ranges, lengths and default precision.
CREATE TABLE t (id INT PRIMARY KEY, ti TINYINT, tu TINYINT UNSIGNED, su SMALLINT UNSIGNED, mi MEDIUMINT, iu INT(10) UNSIGNED,
  bu BIGINT UNSIGNED, flag BOOLEAN, b1 BIT, b9 BIT(9), d DECIMAL, du DECIMAL(4,1) UNSIGNED, f FLOAT, fd DOUBLE(5,2), z INT(5) ZEROFILL,
  c CHAR(4), tt TINYTEXT, tb TINYBLOB, bin BINARY(3), dt DATETIME, dt3 DATETIME(3), ts TIMESTAMP NULL, y YEAR,
  e ENUM('small', 'medium', 'large') NOT NULL, s SET('x', 'b', 'a')) ENGINE=InnoDB ROW_FORMAT=DYNAMIC
INSERT INTO t (id, ti, tu, su, mi, iu, bu) VALUES (1, -128, 255, 65535, -8388608, 4294967295, 18446744073709551615)
SELECT ti, tu, su, mi, iu, bu, e FROM t
!INSERT INTO t (id, ti) VALUES (2, 128)
!INSERT INTO t (id, tu) VALUES (2, -1)
!INSERT INTO t (id, tu) VALUES (2, 256)
!INSERT INTO t (id, su) VALUES (2, 65536)
!INSERT INTO t (id, mi) VALUES (2, 8388608)
!INSERT INTO t (id, iu) VALUES (2, 4294967296)
!INSERT INTO t (id, bu) VALUES (2, -1)
!INSERT INTO t (id, bu) VALUES (2, 18446744073709551616)
!INSERT INTO t (id, du) VALUES (2, -0.5)
!INSERT INTO t (id, fd) VALUES (2, 1000)
!INSERT INTO t (id) VALUES (2147483648)
!UPDATE t SET tu = tu + 1
!UPDATE t SET ti = ti - 1 WHERE id = 1
INSERT INTO t (id, flag, b1, b9, d, f, fd, z) VALUES (2, 5, b'1', 257, 2.5, 0.1, 1.239, 42)
SELECT flag + 0, b1 + 0, b9 + 0, d, CONCAT(f), f = 0.1, fd, CONCAT(z) FROM t WHERE id = 2
!UPDATE t SET b1 = 2
!UPDATE t SET b9 = 512
UPDATE t SET b1 = '\0', b9 = X'0102' WHERE id = 2
SELECT b1 + 0, b9 + 0 FROM t WHERE id = 2
INSERT INTO t (id, c, bin, tt) VALUES (3, 'ab  ', 'a', REPEAT('é', 127))
SELECT CONCAT('[', c, ']'), HEX(bin), LENGTH(tt) FROM t WHERE id = 3
!UPDATE t SET tt = CONCAT(tt, 'ab')
!UPDATE t SET tb = REPEAT('a', 256)
!UPDATE t SET bin = 'abcd'
INSERT INTO t (id, dt, dt3, ts, y) VALUES (4, '2020-01-02 03:04:05.25', '2020-01-02 03:04:05.25', '2020-01-02 03:04:05', 69), (5, NULL, NULL, NULL, 70)
SELECT CONCAT(dt), CONCAT(dt3), CONCAT(ts), y + 0 FROM t WHERE id > 3
!UPDATE t SET y = 1900
!UPDATE t SET ts = '1969-12-31 00:00:00'
SET time_zone = '+02:00'
SELECT CONCAT(dt), CONCAT(ts) FROM t WHERE id = 4
SET time_zone = '+00:00'

-- The server must not copy a value into a column that cannot take it.
!UPDATE t SET ti = tu WHERE id = 1
!UPDATE t SET iu = mi WHERE id = 1
!UPDATE t SET y = su WHERE id = 1
!UPDATE t SET b9 = iu WHERE id = 1
!UPDATE t SET e = c WHERE id = 3
UPDATE t SET f = fd, y = flag WHERE id = 2
UPDATE t SET tb = 'z' WHERE id = 3
UPDATE t SET bin = tb WHERE id = 3
ALTER TABLE t MODIFY bin BINARY(4)
SELECT f = fd, y + 0, HEX(bin) FROM t WHERE id IN (2, 3)

-- ENUM and SET.
UPDATE t SET e = 'LARGE ', s = 'a,X,a' WHERE id = 1
UPDATE t SET e = 2, s = 2 WHERE id = 2
UPDATE t SET e = '3', s = '' WHERE id = 3
SELECT id, e, e + 0, s, s + 0 FROM t ORDER BY e, id
SELECT id FROM t WHERE s IS NOT NULL ORDER BY s DESC
SELECT DISTINCT e FROM t ORDER BY e DESC
SELECT e, COUNT(*) FROM t GROUP BY e ORDER BY 1
SELECT id, RANK() OVER (ORDER BY e) FROM t
SELECT MIN(e), MAX(e), GROUP_CONCAT(e ORDER BY e) FROM t
SELECT id FROM t WHERE e > 'medium' OR e = 'none'
SELECT id FROM t WHERE e = 2 OR e = 'Large'
!UPDATE t SET e = 'huge'
!UPDATE t SET e = 4
!UPDATE t SET e = ''
!UPDATE t SET s = 'a,q'
!UPDATE t SET e = NULL
ALTER TABLE t MODIFY e ENUM('tiny', 'large', 'small', 'medium') NOT NULL
SELECT id, e + 0 FROM t ORDER BY e, id
!ALTER TABLE t MODIFY e ENUM('tiny', 'large') NOT NULL
!ALTER TABLE t MODIFY tu TINYINT
!ALTER TABLE t ADD bad TINYINT DEFAULT 300
!ALTER TABLE t ADD bad INT NOT NULL DEFAULT NULL
!ALTER TABLE t ADD bad INT ON UPDATE CURRENT_TIMESTAMP

-- Beside a YEAR, two digits are a year. In an ENUM, TRUE is the first label.
CREATE TEMPORARY TABLE vintage (y YEAR, e ENUM('0', '1'));
INSERT INTO vintage VALUES (2001, TRUE), (1999, '1'), (2000, 2);
SELECT y + 0, e, y = 1, 99 = y, y > 50, y = '0', y = 0 FROM vintage;
