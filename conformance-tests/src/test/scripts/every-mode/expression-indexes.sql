CREATE TABLE member (id INT PRIMARY KEY, club INT, email VARCHAR(80), nick TEXT, left_on DATE, doc JSONB, seen TIMESTAMPTZ)
INSERT INTO member (id, club, email, nick) VALUES (1, 1, 'Ada@x.org', 'ada'), (2, 1, 'ADA@x.org', 'bo'), (3, 2, NULL, 'ada'), (4, 2, NULL, NULL)

-- Unique on lower(), which the existing rows must meet
!CREATE UNIQUE INDEX member_email ON member (lower(email))
UPDATE member SET email = 'Bo@x.org' WHERE id = 2
CREATE UNIQUE INDEX member_email ON member (lower((email)::text))
CREATE UNIQUE INDEX IF NOT EXISTS member_email ON member (upper(email))
!INSERT INTO member (id, email) VALUES (5, 'ada@X.ORG')
!INSERT INTO member (id, email) VALUES (5, 'cy@x.org'), (6, 'CY@x.org')
!UPDATE member SET email = 'bO@x.org' WHERE id = 1
UPDATE member SET email = 'ADA@X.ORG' WHERE id = 1
INSERT INTO member (id, email) VALUES (5, 'Łukasz@x.org'), (6, 'zoë@x.org')
!INSERT INTO member (id, email) VALUES (7, 'ZOë@x.org')
INSERT INTO member (id, email) VALUES (7, 'bo@X.org'), (8, 'di@x.org') ON CONFLICT DO NOTHING
SELECT id FROM member WHERE lower(email) = 'ada@x.org'
SELECT id FROM member WHERE lower(email) IN ('zoë@x.org', 'bo@x.org', 'Di@x.org') ORDER BY id

-- Partial
CREATE UNIQUE INDEX member_nick ON member (club, nick) WHERE left_on IS NULL
!INSERT INTO member (id, club, nick) VALUES (9, 1, 'ada')
INSERT INTO member (id, club, nick, left_on) VALUES (9, 1, 'ada', '2020-01-01'), (10, 1, 'ada', '2021-01-01')
!UPDATE member SET left_on = NULL WHERE id = 9
BEGIN
UPDATE member SET left_on = '2022-01-01' WHERE id = 1
UPDATE member SET left_on = NULL WHERE id = 9
COMMIT
SELECT id FROM member WHERE club = 1 AND nick = 'ada' ORDER BY id

-- Any other expression
CREATE UNIQUE INDEX member_card ON member ((doc ->> 'card'), (club % 2))
UPDATE member SET doc = '{"card": 7}' WHERE id IN (1, 3)
!UPDATE member SET doc = '{"card": "7"}' WHERE id = 2
!UPDATE member SET club = 3 WHERE id = 3
DROP INDEX member_card
CREATE INDEX member_day ON member (((seen AT TIME ZONE 'UTC')::date))
DROP INDEX member_day
!CREATE INDEX ON member ((seen::date))
!CREATE INDEX ON member (club) WHERE seen < now()
!CREATE INDEX ON member ((club + random()))
!CREATE INDEX ON member (lower(nothing))

-- They follow their columns
ALTER TABLE member RENAME email TO address
ALTER TABLE member RENAME left_on TO gone
!INSERT INTO member (id, address) VALUES (11, 'DI@x.org')
!INSERT INTO member (id, club, nick) VALUES (11, 1, 'ada')
SELECT id FROM member WHERE lower(address) = 'di@x.org'
ALTER TABLE member DROP gone
INSERT INTO member (id, club, nick) VALUES (11, 1, 'ada')
DROP INDEX member_email
INSERT INTO member (id, address) VALUES (12, 'DI@x.org')

-- A deferred foreign key is checked at the commit
CREATE TABLE fee (member INT REFERENCES member DEFERRABLE INITIALLY DEFERRED)
!INSERT INTO fee VALUES (20)
BEGIN
INSERT INTO fee VALUES (20)
INSERT INTO member (id) VALUES (20)
COMMIT
BEGIN
DELETE FROM member WHERE id = 20
!COMMIT
ALTER TABLE fee ADD CONSTRAINT positive CHECK (member > 0) NOT VALID
ALTER TABLE fee VALIDATE CONSTRAINT positive
SELECT count(*) FROM fee JOIN member ON id = fee.member
