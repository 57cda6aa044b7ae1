import com.healthmarketscience.jackcess.*;
import java.io.File;
import java.math.BigDecimal;
import java.util.GregorianCalendar;

/** Adds to a database the table "typed", with a column of each type and two rows for group 1. */
public class TypedColumns {
  public static void main(String[] args) throws Exception {
    try (Database db = DatabaseBuilder.open(new File(args[0]))) {
      Table table = new TableBuilder("typed")
          .addColumn(new ColumnBuilder("grp_id", DataType.LONG))
          .addColumn(new ColumnBuilder("day", DataType.SHORT_DATE_TIME))
          .addColumn(new ColumnBuilder("flag", DataType.BOOLEAN))
          .addColumn(new ColumnBuilder("single", DataType.FLOAT))
          .addColumn(new ColumnBuilder("decimal", DataType.NUMERIC).setPrecision(10).setScale(3))
          .addColumn(new ColumnBuilder("money", DataType.MONEY))
          .addColumn(new ColumnBuilder("short text", DataType.TEXT))
          .addColumn(new ColumnBuilder("memo", DataType.MEMO))
          .toTable(db);
      table.addRow(1, new GregorianCalendar(2026, 1, 1, 13, 5, 9).getTime(), true, 1234.567f,
          new BigDecimal("-12.345"), new BigDecimal("2.5"), "", "\u00e9, \"b\"\r\n" + "x".repeat(300));
      table.addRow(1, null, false, null, null, null, null, null);
    }
  }
}
