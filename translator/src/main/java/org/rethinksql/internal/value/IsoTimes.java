package org.rethinksql.internal.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/** Reads the commonest texts quickly: {@code 2024-12-31}, then perhaps {@code 13:45:00.5}, then perhaps an offset. */
final class IsoTimes {
    private static final int DATE_LENGTH = 10;
    private static final int CLOCK_LENGTH = 8;

    private final String text;
    private int at;
    private boolean valid = true;

    private IsoTimes(String text) {
        this.text = text;
    }

    /** Returns null for any other text, valid or not. {@link TimeReader} then decides. */
    static @Nullable Temporal read(String text, Kind kind, ZoneId zone) {
        if (text.length() < (kind == Kind.TIME ? CLOCK_LENGTH : DATE_LENGTH)) {
            return null;
        }
        IsoTimes in = new IsoTimes(text);
        Temporal value = kind == Kind.TIME ? in.clock() : in.moment(kind, zone);
        return in.valid && in.at == text.length() ? value : null;
    }

    private Temporal moment(Kind kind, ZoneId zone) {
        int year = number(4, 1, 9999);
        int month = after('-', 1, 12);
        LocalDate date = LocalDate.of(year, month, after('-', 1, Month.of(month).length(Year.isLeap(year))));
        if (kind == Kind.DATE) {
            return date;
        }
        boolean hasClock = accept(' ') || accept('T');
        LocalDateTime time = date.atTime(hasClock ? clock() : LocalTime.MIDNIGHT);
        ZoneOffset offset = hasClock ? offset() : null;
        if (kind == Kind.TIMESTAMP) {
            return time;
        }
        return offset == null ? Times.inZone(time, zone) : time.atOffset(offset);
    }

    private LocalTime clock() {
        int hour = number(2, 0, 23);
        int minute = after(':', 0, 59);
        int second = after(':', 0, 59);
        int nanos = 0;
        if (accept('.')) {
            for (int place = 100_000_000; place >= 1000 && isDigit(); place /= 10) {
                nanos += place * (text.charAt(at++) - '0');
            }
        }
        return LocalTime.of(hour, minute, second, nanos);
    }

    private @Nullable ZoneOffset offset() {
        int sign = accept('+') ? 1 : (accept('-') ? -1 : 0);
        if (sign == 0) {
            return accept('Z') ? ZoneOffset.UTC : null;
        }
        int hours = number(2, 0, 15);
        return ZoneOffset.ofHoursMinutes(sign * hours, at < text.length() ? sign * after(':', 0, 59) : 0);
    }

    private int after(char separator, int least, int most) {
        valid &= accept(separator);
        return number(2, least, most);
    }

    /** Returns {@code least} for a number that is not valid, so that the caller can go on. */
    private int number(int digits, int least, int most) {
        int value = 0;
        for (int i = 0; i < digits; i++) {
            valid &= isDigit();
            value = valid ? value * 10 + text.charAt(at++) - '0' : 0;
        }
        valid &= value >= least && value <= most;
        return valid ? value : least;
    }

    private boolean isDigit() {
        return at < text.length() && TimeToken.isDigit(text.charAt(at));
    }

    private boolean accept(char expected) {
        boolean found = at < text.length() && text.charAt(at) == expected;
        at += found ? 1 : 0;
        return found;
    }
}
