-- The digits of exact logarithms and powers
SELECT x, ln(x)::text, log(x)::text, log(3, x)::text, sqrt(x)::text, (x ^ 1.5)::text, (x ^ -3)::text
 FROM (VALUES (0.00002), (0.95), (1), (1.000000000007), (7.25), (1000), (8.5e40)) v (x)
SELECT x, exp(x)::text FROM (VALUES (0), (1.0), (-0.001), (33.3), (-75.5), (900), (-7000)) v (x)
SELECT (1.5 ^ 2000)::text, ((-1.25) ^ 31)::text, (0.0 ^ 0)::text, (0.0 ^ 2.5)::text, (1.0000000001 ^ 30000000000)::text
SELECT (1.00000001 ^ 2147483647)::text, ((-1.00000001) ^ -2000000003)::text, (0.5 ^ 17)::text, (2.0 ^ -17)::text
SELECT ln(3e500)::text, log(2, 1024)::text, pg_typeof(ln(2))::text, pg_typeof(ln(2.0))::text
SELECT ln('inf'::numeric)::text, exp('-inf'::numeric)::text, log('inf'::numeric, 5)::text, log('nan'::numeric)::text
!SELECT ln(0.0)
!SELECT log(1.0, 5)
!SELECT exp(7000.0)
!SELECT 10.0 ^ 200000
!SELECT (-2.0) ^ 0.5
!SELECT sqrt(-1)
!SELECT width_bucket(1.0, 2, 2, 3)

CREATE TABLE readings (id INT PRIMARY KEY, small SMALLINT, tiny FLOAT8)
INSERT INTO readings VALUES (1, 1, 1e-200), (2, 2, 0), (4, 16384, NULL), (9, NULL, 2)
SELECT avg(id)::text, avg(small)::text, avg(DISTINCT id % 3)::text, (avg(id) FILTER (WHERE id > 1))::text FROM readings
SELECT id % 2, avg(small)::text FROM readings GROUP BY 1 HAVING avg(id) > 3
SELECT avg(id)::text FROM readings WHERE id > 99
SELECT (avg(id) OVER (ORDER BY id))::text FROM readings
SELECT small << 1, pg_typeof(~small)::text FROM readings

-- Underflow is an error
SELECT tiny * id, tiny / 4 FROM readings
!SELECT id FROM readings WHERE tiny * tiny > 0
!SELECT id FROM readings WHERE tiny / 1e200 > 0
!SELECT exp(-800::float8)
!SELECT power(1e-200::float8, 2)
SELECT sinh(1000), width_bucket(0.3::float8, 0, 1, 10), width_bucket(0.57::float8, 0, 1, 100)

-- to_number takes one character for each item of the layout
SELECT to_number(s, layout)::text FROM (VALUES ('12345', '999'), ('12-', '99'), ('1,234', '9999'), ('3.14159', '9.99'), ('7', '')) v (s, layout)
!SELECT to_char(1, 'S9MI')
!SELECT to_char(1, '9.9.9')
SELECT to_char(0.25, '.999'), to_char(-5, '9.MI'), to_char(-0.001::float8, '0.9'), to_char(-100::real, 'FM999.9099MI')
SELECT to_char(485::real, '999.99999'), to_char(1e7::real, '99999999.99')
