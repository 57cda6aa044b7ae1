import com.healthmarketscience.jackcess.*;
import java.io.File;
import java.nio.file.*;
import java.util.*;
import java.util.zip.*;

/** Writes a zip of synthetic databases of one group, each named after its one calculated column. */
public class CalculatedColumns {
  static final String[] TABLES = {
    "notice ntc_id=1 ntc_type=G",
    "geo ntc_id=1 sat_name=SYNTH",
    "grp grp_id=1 ntc_id=1 emi_rcp=R",
    "assgn grp_id=1 freq_mhz=29500.0",
    "e_as_stn grp_id=1 seq_no=1 gain=37.5 pattern_id=606",
    "e_srvcls grp_id=1 seq_e_as=1 stn_cls=UO",
    "ant_type pattern_id=606 pattern=REC-580-6",
    "emiss grp_id=1 seq_no=1 design_emi=20M0G7W-- pwr_ds_min=-69.7 pwr_ds_max=-66.0 margin=3.7",
  };

  static void addTable(Database db, String[] words, String calculated) throws Exception {
    TableBuilder table = new TableBuilder(words[0]);
    List<Object> row = new ArrayList<>();
    for (String word : Arrays.copyOfRange(words, 1, words.length)) {
      String name = word.split("=")[0], text = word.split("=")[1];
      DataType type = text.matches("\\d+") ? DataType.LONG
          : text.matches("-?[\\d.]+") ? DataType.DOUBLE : DataType.TEXT;
      ColumnBuilder column = new ColumnBuilder(name, type);
      if (calculated.equals(words[0] + "." + name))
        column.setCalculatedInfo(type == DataType.TEXT ? '"' + text + '"' : text);
      table.addColumn(column);
      row.add(text);
    }
    table.toTable(db).addRow(row.toArray());
  }

  public static void main(String[] args) throws Exception {
    try (var zip = new ZipOutputStream(Files.newOutputStream(Path.of(args[0])))) {
      for (String calculated : List.of("geo.sat_name", "emiss.grp_id", "emiss.pwr_ds_min", "emiss.margin")) {
        File file = File.createTempFile("calculated", ".accdb");
        try (Database db = DatabaseBuilder.create(Database.FileFormat.V2010, file)) {
          for (String table : TABLES) addTable(db, table.split(" "), calculated);
        }
        zip.putNextEntry(new ZipEntry(calculated + ".accdb"));
        Files.copy(file.toPath(), zip);
        file.delete();
      }
    }
  }
}
