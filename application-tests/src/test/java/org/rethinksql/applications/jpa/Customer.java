package org.rethinksql.applications.jpa;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

/** An identity key, large objects, a version, and a collection. */
@Entity
public class Customer {
    /** Stored by name. */
    public enum Tier {
        BASIC,
        GOLD
    }

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    public Long id;

    @Column(unique = true, nullable = false, length = 60)
    public String email;

    @Enumerated(EnumType.STRING)
    public Tier tier;

    @Lob
    @Column(length = 1_000_000)
    public String notes;

    @Lob
    @Column(length = 1_000_000)
    public byte[] photo;

    @Column(precision = 12, scale = 2)
    public BigDecimal credit;

    @Column(unique = true)
    public UUID token;

    public boolean active;
    public char initial;
    public float score;
    public LocalDate born;
    public LocalDateTime joined;
    public Instant seen;

    @Version
    public int version;

    @ElementCollection
    public Set<String> tags = new HashSet<>();
}
